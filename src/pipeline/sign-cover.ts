/** Signs the picture that a seal will go into, once any earlier seal that could outlast it is gone. */
import type { Pixels } from '../image/pixels.ts';
import type { PrivateKey } from '../trust/keys/key.ts';
import { encodePattern, type Pattern } from '../watermark/code/qr.ts';
import { eraseSeal } from '../watermark/erase.ts';
import { findSeal } from '../watermark/extract.ts';
import type { Network } from '../watermark/inn/network.ts';
import { signPicture, type SignOptions } from './sign.ts';

export interface SignedCover extends ReturnType<typeof signPicture> {
  cover: Pixels;
  pattern: Pattern;
  /** The picture carried a seal, or traces of one. */
  resealed: boolean;
}

export async function signCover(
  network: Network,
  pixels: Pixels,
  key: PrivateKey,
  options: SignOptions,
): Promise<SignedCover> {
  const signed = (cover: Pixels): Omit<SignedCover, 'resealed'> => {
    const signature = signPicture(key, cover, options);
    return { ...signature, cover, pattern: encodePattern(signature.payload) };
  };
  const asItIs = signed(pixels);
  const earlier = await findSeal(network, pixels, { asOnePicture: true });
  if (!earlier || earlier.grid.qr.size === asItIs.pattern.size) return { ...asItIs, resealed: earlier !== undefined };
  return { ...signed(await eraseSeal(network, pixels, earlier.grid)), resealed: true };
}
