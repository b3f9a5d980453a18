/** Whether a file's manifests could tell where it was taken. They are signed, so they are kept whole or not at all. */
import { manifestBytes } from './blocks.ts';

/** A field named for a place, a thumbnail with metadata of its own, or a compressed box, which cannot be searched. */
const SIGNS = [
  /latitude|longitude|location|geotag|coordinates/i,
  /GPS[A-Z]|:(City|State|Country)|"(geo|gps|lat|city|Place)"/,
  /Exif\0\0|eXIf|EXIF|Photoshop 3\.0\0|Raw profile type|XML:com\.adobe\.xmp/,
  /brob/,
];

export function mayHoldLocation(file: Uint8Array): boolean {
  const store = new TextDecoder('latin1').decode(manifestBytes(file));
  return SIGNS.some((sign) => sign.test(store));
}
