/** The paper's mixup forgeries, which need no network: averaged residuals, and a faint QR laid over a picture. */
import type { Pixels } from '../../../src/image/pixels.ts';
import { encodePattern } from '../../../src/pipeline/steps.ts';
import { between, type Random } from '../random.ts';
import { mapColours, pasted, resized } from '../raster.ts';

const SIDE = 384;
const QUIET_ZONE = 4;

/** Sealed minus original, at a common size. */
export async function residualOf(original: Pixels, sealed: Pixels): Promise<Float32Array> {
  const [before, after] = [await resized(original, SIDE, SIDE), await resized(sealed, SIDE, SIDE)];
  return new Float32Array(after.data).map((value, at) => value - before.data[at]);
}

/** Adds the mean of the residuals, scaled back up to the strength of one, as averaging weakens them. */
export async function withResiduals(target: Pixels, residuals: Float32Array[]): Promise<Pixels> {
  const forged = mapColours(await resized(target, SIDE, SIDE), (value, at) => {
    return value + residuals.reduce((sum, residual) => sum + residual[at], 0) / Math.sqrt(residuals.length);
  });
  return resized(forged, target.width, target.height);
}

function drawnQr(payload: Uint8Array, quietZone: number, width: number, height: number): Promise<Pixels> {
  const { size, modules } = encodePattern(payload);
  const side = size + 2 * quietZone;
  const data = new Uint8ClampedArray(side * side * 4).fill(255);
  modules.forEach((dark, module) => {
    const at = 4 * ((Math.floor(module / size) + quietZone) * side + (module % size) + quietZone);
    if (dark) data.fill(0, at, at + 3);
  });
  return resized({ width: side, height: side, data }, width, height, 'nearest');
}

export async function withBlendedQr(target: Pixels, payload: Uint8Array, weight = 0.05): Promise<Pixels> {
  const qr = await drawnQr(payload, 0, target.width, target.height);
  return mapColours(target, (value, at) => (1 - weight) * value + weight * qr.data[at]);
}

/** A plain QR that a phone could scan, from half the picture's short side to all of it. */
export async function withVisibleQr(target: Pixels, payload: Uint8Array, random: Random): Promise<Pixels> {
  const side = Math.round(between(random, 0.5, 1) * Math.min(target.width, target.height));
  const [left, top] = [target.width - side, target.height - side].map((room) => Math.round(random() * room));
  return pasted(target, await drawnQr(payload, QUIET_ZONE, side, side), { left, top });
}
