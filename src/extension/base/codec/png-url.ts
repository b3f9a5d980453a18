/** Pixels as a `data:` URL, for an `<img>` or a self-contained report. */
import type { Pixels } from '../../../image/pixels.ts';
import { encodeBlob } from './canvas.ts';

export async function pngDataUrl(pixels: Pixels): Promise<string> {
  const blob = await encodeBlob(pixels, 'image/png');
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(blob);
  });
}
