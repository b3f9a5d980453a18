/** Moves pixels in and out of an OffscreenCanvas, and notices a browser that falsifies them. */
import { MetasealError } from '../../../errors.ts';
import type { Pixels } from '../../../image/pixels.ts';

const PROBE_SIDE = 16;

function createContext(width: number, height: number): OffscreenCanvasRenderingContext2D {
  const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  if (context) return context;
  throw new MetasealError(
    'out-of-memory',
    'The browser has no memory left for this picture. Close some tabs and try again.',
  );
}

function draw({ width, height, data }: Pixels): OffscreenCanvasRenderingContext2D {
  const context = createContext(width, height);
  context.putImageData(new ImageData(data as Uint8ClampedArray<ArrayBuffer>, width, height), 0, 0);
  return context;
}

/**
 * Against fingerprinting, a browser may answer with noise in place of a canvas's pixels, and a
 * seal would seem to be absent. Changes to the lowest bits, a milder defence, do no harm.
 */
function checkCanvasIsHonest(): void {
  const data = Uint8ClampedArray.from({ length: 4 * PROBE_SIDE ** 2 }, (_, at) =>
    at % 4 === 3 ? 255 : (at * 37) % 256,
  );
  const read = draw({ width: PROBE_SIDE, height: PROBE_SIDE, data }).getImageData(0, 0, PROBE_SIDE, PROBE_SIDE).data;
  if (read.every((value, at) => Math.abs(value - data[at]) <= 3)) return;
  throw new MetasealError(
    'canvas-blocked',
    'The browser hides the pixels of pictures to resist fingerprinting. Turn off privacy.resistFingerprinting in about:config, or use the metaseal command line.',
  );
}

export async function decodeBlob(blob: Blob, applyProfile: boolean): Promise<Pixels> {
  checkCanvasIsHonest();
  const bitmap = await createImageBitmap(blob, { colorSpaceConversion: applyProfile ? 'default' : 'none' });
  try {
    const { width, height } = bitmap;
    const context = createContext(width, height);
    context.drawImage(bitmap, 0, 0);
    return { width, height, data: context.getImageData(0, 0, width, height).data };
  } finally {
    bitmap.close();
  }
}

/** `quality` is from 0 to 1. */
export async function encodeBlob(pixels: Pixels, type: string, quality?: number): Promise<Blob> {
  const blob = await draw(pixels).canvas.convertToBlob({ type, quality });
  // A browser answers with PNG when it has no encoder for the type.
  if (blob.type === type) return blob;
  throw new MetasealError('cannot-write-format', `This browser cannot write ${type}. Save the sealed picture as PNG.`);
}
