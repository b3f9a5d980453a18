/** What a sealed file could not keep of its original, as warnings for the signer. */
import { sameOpacity } from './channels.ts';
import type { DecodedFile } from './codec.ts';

interface Loss {
  code: string;
  message: string;
  happened: (original: DecodedFile, written: DecodedFile) => boolean;
}

const LOSSES: Loss[] = [
  {
    code: 'content-credentials',
    message:
      'The file carries Content Credentials (C2PA). Sealing changes its pixels and voids them, so the sealed copy has none. To have both, seal first and add the credentials afterwards.',
    happened: ({ info }) => info.contentCredentials,
  },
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
];

export function lossWarnings(original: DecodedFile, written: DecodedFile): { code: string; message: string }[] {
  return LOSSES.filter(({ happened }) => happened(original, written)).map(({ code, message }) => ({ code, message }));
}
