/** The picture that is handed to the captioner. */
import type { Pixels } from '../image/pixels.ts';
import { resizePixels } from '../image/resize.ts';

/** The side of SmolVLM's tile. ViT-GPT2 takes 224 pixels. */
const SHORT_SIDE = 512;
/** Bounds the message that carries a panorama. */
export const MAX_CAPTION_SIDE = 1024;

/** Small enough to pass between threads, and flattened on white. Shrinking again changes nothing. */
export function shrinkForCaption(pixels: Pixels): Pixels {
  const { width, height } = pixels;
  const scale = Math.min(1, SHORT_SIDE / Math.min(width, height), MAX_CAPTION_SIDE / Math.max(width, height));
  return resizePixels(pixels, Math.max(1, Math.round(width * scale)), Math.max(1, Math.round(height * scale)));
}
