/** What a forger starts from: a copy of a sealed photo, the payload read out of it, and an unrelated picture. */
import { hexToBytes } from '@noble/hashes/utils.js';
import type { Pixels } from '../../../src/image/pixels.ts';
import { othersOf, type Photo, type Setting } from '../part.ts';
import { readSealed, readSmall, smallCopy } from '../photos.ts';
import { resized } from '../raster.ts';
import { verdictOf } from '../signer.ts';

export interface Materials {
  sealed: Pixels;
  payload: Uint8Array;
  /** Stretched to the size of `sealed`, so that the signed proportions do not give a forgery away. */
  other: Pixels;
}

/** `undefined` unless the copy verifies: to catch a forgery of one that does not would prove nothing. */
export async function materialsFrom(sealed: Pixels, other: Pixels): Promise<Materials | undefined> {
  const verdict = await verdictOf(sealed);
  if (verdict.status !== 'verified') return undefined;
  return { sealed, payload: hexToBytes(verdict.qr.payload!), other: await resized(other, sealed.width, sealed.height) };
}

/** Runs `forge` on a small copy of the photo's sealed file. */
export async function withMaterials<T>(
  photo: Photo,
  setting: Setting,
  forge: (materials: Materials) => Promise<T[]>,
): Promise<T[]> {
  const sealed = await readSealed(photo, setting);
  const other = await readSmall(othersOf(photo, setting, 1)[0]);
  const materials = sealed && (await materialsFrom(await smallCopy(sealed), other));
  return materials ? forge(materials) : [];
}
