/** A forger who reads the signed outline, and bends a picture just far enough to fit it. */
import { boxBlur } from '../../../src/image/blur.ts';
import { channelOf, LUMA } from '../../../src/image/channel.ts';
import { mapPlane, WHOLE, type Pixels, type Plane } from '../../../src/image/pixels.ts';
import { resample } from '../../../src/image/resample.ts';
import { appearanceOf } from '../../../src/provenance/outline/appearance.ts';
import { colourStep, textureAt, type Outline } from '../../../src/provenance/outline/outline.ts';
import { readPayload } from '../../../src/provenance/read.ts';
import { embedPayload } from '../signer.ts';

const ROUNDS = 20;
/** The outline's texture is the detail finer than about this share of the picture. */
const DETAIL = 1 / 48;

function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

/** The least change that brings each mean inside its signed interval. */
function shortfall(seen: Plane, signed: Plane, step: number): Plane {
  return mapPlane(seen, (mean, at) => clamp(mean, signed.data[at] - step / 2, signed.data[at] + step / 2) - mean);
}

/** One round of smooth corrections to brightness, colour and local contrast, or `undefined` if it fits already. */
export function fittedOnce(pixels: Pixels, signed: Outline, only?: 'texture'): Pixels | undefined {
  const { width, height } = pixels;
  const seen = appearanceOf(pixels);
  const changes = [
    shortfall(seen.cells.luma, signed.luma, signed.step),
    shortfall(seen.blue, signed.blue, colourStep(signed.step)),
    shortfall(seen.red, signed.red, colourStep(signed.step)),
    mapPlane(seen.texture, (rms, at) => {
      const level = signed.texture.data[at];
      return clamp(
        clamp(rms, 0.85 * textureAt(level - 0.5), textureAt(level + 0.5) + 1.5) / (rms + 1e-6) - 1,
        -0.6,
        0.6,
      );
    }),
  ];
  if (only) for (const { data } of changes.slice(0, 3)) data.fill(0);
  if (changes.every(({ data }, plane) => data.every((value) => Math.abs(value) < (plane < 3 ? 1 : 0.05)))) return;

  const [y, cb, cr, gain] = changes.map((plane) => resample(plane, width, height, WHOLE, WHOLE).data);
  const luma = channelOf(pixels, LUMA, Infinity).plane;
  const radius = Math.round(DETAIL * Math.sqrt(width * height));
  const smooth = boxBlur(boxBlur(luma, radius), radius).data;
  const data = pixels.data.slice();
  for (let at = 0; at < y.length; at++) {
    const lift = y[at] + gain[at] * (luma.data[at] - smooth[at]);
    data[4 * at] += lift + 1.402 * cr[at];
    data[4 * at + 1] += lift - 0.344 * cb[at] - 0.714 * cr[at];
    data[4 * at + 2] += lift + 1.772 * cb[at];
  }
  return { width, height, data };
}

/** `wanted` must have the signed picture's proportions. */
export async function fittedAndSealed(wanted: Pixels, payload: Uint8Array): Promise<Pixels> {
  const reading = readPayload(payload);
  if (reading.kind !== 'seal') throw new Error('The payload holds no outline.');
  let pixels = wanted;
  for (let round = 0; round < ROUNDS; round++) {
    const next = fittedOnce(pixels, reading.statement.outline);
    if (!next) break;
    pixels = next;
  }
  return embedPayload(pixels, payload);
}
