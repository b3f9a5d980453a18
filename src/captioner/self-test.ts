/** A fixed picture on which a model is tried after a download, and a GPU before it is believed. */
import type { Pixels } from '../image/pixels.ts';

const SIDE = 224;
const SAMPLES = 256;

/**
 * The error allowed, as a share of the reference's norm. Zeros score 1 and unrelated values about 1.4.
 * The tiny model passes on SwiftShader; no real GPU has been measured, and one that fails only costs speed.
 */
const TOLERANCE = 0.2;

export function testCard(): Pixels {
  const data = new Uint8ClampedArray(SIDE * SIDE * 4);
  for (let y = 0; y < SIDE; y++) {
    for (let x = 0; x < SIDE; x++) data.set([x, y, (x ^ y) & 32 ? 220 : 40, 255], (y * SIDE + x) * 4);
  }
  return { width: SIDE, height: SIDE, data };
}

/** Values from all over an output. The stride is odd, so that it does not follow one channel. */
export function sampleOf(values: Float32Array): number[] {
  const stride = Math.floor(values.length / SAMPLES) | 1;
  return Array.from({ length: SAMPLES }, (_, at) => values[(at * stride) % values.length]);
}

export function reproduces(sample: number[], reference: number[]): boolean {
  const error = Math.hypot(...reference.map((value, at) => value - sample[at]));
  return error < TOLERANCE * Math.hypot(...reference);
}
