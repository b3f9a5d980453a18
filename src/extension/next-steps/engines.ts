/** Where a reverse search for a picture leads, and which address it may be given. */
import { mayFetch } from '../picking/address-guard.ts';
import type { CheckRecord } from '../result/record.ts';

/** `byAddress` is followed by the picture's address. `byUpload` takes a picture that the user pastes or drops. */
const ENGINES = [
  {
    name: 'Google Lens',
    byAddress: 'https://lens.google.com/uploadbyurl?url=',
    byUpload: 'https://images.google.com/',
  },
  {
    name: 'Bing',
    byAddress: 'https://www.bing.com/images/search?view=detailv2&iss=sbi&q=imgurl:',
    byUpload: 'https://www.bing.com/images',
  },
  {
    name: 'Yandex',
    byAddress: 'https://yandex.com/images/search?rpt=imageview&url=',
    byUpload: 'https://yandex.com/images/',
  },
  { name: 'TinEye', byAddress: 'https://www.tineye.com/search/?url=', byUpload: 'https://www.tineye.com/' },
];

/** Undefined unless the checked file came from a whole, public address that holds no password. */
export function searchableAddress({
  method,
  imageUrl = '',
}: Pick<CheckRecord, 'method' | 'imageUrl'>): string | undefined {
  const url = URL.parse(imageUrl);
  if (method !== 'download' || !url || imageUrl.endsWith('…') || url.username || url.password) return undefined;
  url.hash = '';
  // A page without an address counts as public, and may name only public ones.
  return /^https?:$/.test(url.protocol) && mayFetch(url.href, ['']) ? url.href : undefined;
}

export function searchLinks(address: string | undefined): { name: string; url: string }[] {
  return ENGINES.map(({ name, byAddress, byUpload }) => ({
    name,
    url: address ? byAddress + encodeURIComponent(address) : byUpload,
  }));
}
