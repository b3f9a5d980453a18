/** Tells whether a copy was sharpened: from the signed texture, as all busy cells then have more, or from the seal. */
import { pool } from '../image/pool.ts';
import { COLOUR_SIZE, type Appearance } from '../provenance/outline/appearance.ts';
import { textureAt, type Outline } from '../provenance/outline/outline.ts';
import type { View } from '../watermark/reading.ts';

/** Below this class, the seal itself and noise are much of a cell's texture. */
const MIN_CLASS = 3;
const MIN_CELLS = 8;
/** The spread of the logarithm of a texture within its class. */
const CLASS_SPREAD = 0.14;
/** Sharpening is believed from this factor, and this many standard errors above it. */
const BELIEVED = { factor: 1.03, errors: 2.5 };
/** An unsharp mask of 80% cannot raise any detail by more. */
const MAX_SHARPNESS = 1.8;
/** A view's correction after an unsharp mask is -0.2 to -0.4 on the training photos, and without one above -0.03. */
const SHARPENED = -0.08;

/** Only a view that was polished in full can tell. */
export function wasSharpened({ sharpening }: View): boolean {
  return sharpening < SHARPENED;
}

/** The factor by which texture has grown beyond the contrast's `gain`, or 1. Only the middle half counts, which leaves an edit out. */
export function sharpnessOf(signed: Outline, { texture, cells }: Appearance, gain = 1): number {
  const present = pool(cells.coverage, COLOUR_SIZE).data;
  const logs = [...texture.data.keys()]
    .filter((at) => signed.texture.data[at] >= MIN_CLASS && present[at] > 0.99)
    .map((at) => Math.log((texture.data[at] + 1e-3) / gain / textureAt(signed.texture.data[at])))
    .sort((a, b) => a - b);
  if (logs.length < MIN_CELLS) return 1;
  const trimmed = logs.slice(Math.ceil(logs.length / 4), -Math.ceil(logs.length / 4));
  const mean = trimmed.reduce((sum, value) => sum + value, 0) / trimmed.length;
  const believed = mean > Math.log(BELIEVED.factor) + (BELIEVED.errors * CLASS_SPREAD) / Math.sqrt(logs.length);
  return believed ? Math.min(MAX_SHARPNESS, Math.exp(mean)) : 1;
}
