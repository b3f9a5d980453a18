/** Reduces a checked picture to a small JPEG that can be stored and shown anywhere. */
import { base64 } from '@scure/base';
import type { Pixels } from '../../image/pixels.ts';
import { paint } from './paint.ts';

const PREVIEW_QUALITY = 0.82;

export async function previewUrl(pixels: Pixels, longSide: number): Promise<string> {
  const scale = Math.min(1, longSide / Math.max(pixels.width, pixels.height));
  const size = { width: pixels.width * scale, height: pixels.height * scale };
  const { canvas } = await paint(pixels, size, { x: 0, y: 0, ...size }, 'white');
  const jpeg = await canvas.convertToBlob({ type: 'image/jpeg', quality: PREVIEW_QUALITY });
  return `data:image/jpeg;base64,${base64.encode(new Uint8Array(await jpeg.arrayBuffer()))}`;
}
