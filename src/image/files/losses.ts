/** What a sealed file could not keep of its original, or gives away, as warnings for the signer. */
import { sameOpacity } from './channels.ts';
import type { DecodedFile } from './codec.ts';
import { VIDEO } from './containers/container.ts';
import { RESOLUTION } from './inventory.ts';

interface Loss {
  code: string;
  message: string;
  happened: (original: DecodedFile, written: DecodedFile) => boolean;
}

const LOSSES: Loss[] = [
  {
    code: 'converted-to-srgb',
    message:
      'The colours were converted to sRGB, as the seal would not hold both with and without the colour profile. The most vivid ones may look duller on a wide-gamut screen.',
    happened: (original, written) => original.info.colour === 'profile' && written.info.colour !== 'profile',
  },
  {
    code: 'converted-from-cmyk',
    message: 'The print colours (CMYK) were converted to sRGB. Keep the original for printing.',
    happened: ({ info }) => info.colour === 'cmyk',
  },
  {
    code: 'transparency-lost',
    message: "The output's format cannot hold the picture's transparency. Save it as PNG or WebP to keep it.",
    happened: (original, written) =>
      ['jpeg', 'gif'].includes(written.info.format) && !sameOpacity(original.pixels, written.pixels),
  },
  {
    code: 'gain-map-lost',
    message: 'The HDR gain map is not in the sealed copy, so highlights will look less bright on an HDR screen.',
    happened: ({ info }) => info.gainMap,
  },
  {
    code: 'hdr-tone-mapped',
    message:
      'The picture is HDR (PQ or HLG), and was tone-mapped to sRGB. Highlights will look less bright on an HDR screen. To choose the tones yourself, export an SDR copy and seal that.',
    happened: ({ inventory }) => inventory.hdr,
  },
  {
    code: 'bit-depth-reduced',
    message:
      'The sealed copy has fewer bits a sample than the original, so it bears less editing. The command line keeps up to 16 in PNG.',
    happened: ({ inventory: { bits, hdr } }, written) => !hdr && bits > Math.max(8, written.inventory.bits),
  },
  {
    code: 'orientation-lost',
    message:
      "The WebP's EXIF orientation is not in the sealed copy, which stands as browsers show the original. If that is wrong, turn the picture first, or save it as WebP.",
    happened: (original, written) => original.inventory.unappliedTurn && !written.inventory.unappliedTurn,
  },
  {
    code: 'location-kept',
    message:
      'The sealed copy tells anyone the GPS position where the photo was taken. To leave it out, seal with --strip-location, or "Remove location" in the extension.',
    happened: (_, written) => written.inventory.position,
  },
];

const MAX_NAMED = 12;

export function lossWarnings(original: DecodedFile, written: DecodedFile): { code: string; message: string }[] {
  const known = LOSSES.filter(({ happened }) => happened(original, written));
  const warnings = known.map(({ code, message }) => ({ code, message }));
  const kept = written.inventory.parts;
  // EXIF states the resolution too.
  const lost = [...original.inventory.parts].filter(
    (part) => !kept.has(part) && !(part === RESOLUTION && kept.has('EXIF')),
  );
  if (lost.length === 0) return warnings;
  const named = lost.length > MAX_NAMED ? [...lost.slice(0, MAX_NAMED), `${lost.length - MAX_NAMED} more`] : lost;
  const remedy =
    original.info.format === 'jpeg' && lost.includes(VIDEO)
      ? ' The video is kept only in a JPEG that keeps its location.'
      : '';
  return [
    ...warnings,
    { code: 'not-kept', message: `Not in the sealed copy: ${named.join('; ')}.${remedy} Keep the original.` },
  ];
}
