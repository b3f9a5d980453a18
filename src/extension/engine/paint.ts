/** Draws pictures as the browser draws them on a page, to preview them and to compare them with the screen. */
import type { Pixels } from '../../image/pixels.ts';
import type { Rect, Size } from '../page/layout.ts';

/** A new canvas of `size`, filled with `backdrop`, with the picture drawn into `box`. */
export async function paint(
  picture: Pixels | ImageBitmap,
  size: Size,
  box: Rect,
  backdrop: string,
): Promise<OffscreenCanvasRenderingContext2D> {
  const canvas = new OffscreenCanvas(Math.max(1, Math.round(size.width)), Math.max(1, Math.round(size.height)));
  const context = canvas.getContext('2d', { willReadFrequently: true });
  if (!context) throw new Error('no canvas could be made');
  // White first, as the backdrop may itself be translucent.
  for (const colour of ['white', backdrop]) {
    context.fillStyle = colour;
    context.fillRect(0, 0, canvas.width, canvas.height);
  }
  const bitmap =
    'data' in picture
      ? await createImageBitmap(new ImageData(picture.data as Uint8ClampedArray<ArrayBuffer>, picture.width))
      : picture;
  context.imageSmoothingQuality = 'high';
  context.drawImage(bitmap, box.x, box.y, box.width, box.height);
  bitmap.close();
  return context;
}

export function pixelsOf(context: OffscreenCanvasRenderingContext2D): Pixels {
  const { width, height, data } = context.getImageData(0, 0, context.canvas.width, context.canvas.height);
  return { width, height, data };
}

/** The pixels of a PNG that the browser itself made, or of a part of it. */
export async function readCapture(png: Blob, part?: Rect): Promise<OffscreenCanvasRenderingContext2D> {
  const bitmap = await createImageBitmap(png);
  const { width, height } = bitmap;
  return paint(bitmap, part ?? { width, height }, { x: -(part?.x ?? 0), y: -(part?.y ?? 0), width, height }, 'white');
}
