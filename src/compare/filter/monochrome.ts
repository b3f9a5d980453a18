/** Whether a copy is black and white, or toned like sepia: its colour then follows from its brightness alone. */
import { mapPlane, type Plane } from '../../image/pixels.ts';
import { LUMA_SIZE, type Appearance } from '../../provenance/outline/appearance.ts';
import { MIN_COVERAGE } from '../outline.ts';
import { lumaOf, mapSwatch, meansOf, type Swatch } from '../swatch.ts';
import { mapLevels } from './curve.ts';
import { dot, fitIntervals } from './regression.ts';

/** The tint is piecewise linear in the luma, between this many knots. Sepia bends sharply where red clips. */
const KNOTS = 13;
/** In levels of Cb and Cr: the strongest toning, and what JPEG's coarse colour leaves of a plain one. */
const [MAX_TINT, TOLERANCE] = [40, 3];
/** The share of itself by which a tint may vary, as a sepia matrix leaves a trace of the colours. */
const UNEVEN_TINT = 0.25;
/** With more cells than this in colours of their own, the copy is in colour. */
const MAX_COLOURED = 0.12;

export interface Monochrome {
  /** Above 0 for each luma cell that has a colour of its own. */
  gaps: Plane;
  /** The strongest tint in any other cell. */
  tint: number;
}

export function monochromeOf({ cells }: Appearance, swatch: Swatch): Monochrome | undefined {
  const luma = mapSwatch(swatch, lumaOf);
  const hats = Array.from({ length: KNOTS }, (_, knot) => {
    const hat = mapLevels(luma, (level) => Math.max(0, 1 - Math.abs((level / 255) * (KNOTS - 1) - knot)));
    return meansOf(swatch, hat, LUMA_SIZE).data;
  });
  const judged = [...cells.luma.data.keys()].filter((at) => cells.coverage.data[at] >= MIN_COVERAGE);
  const featuresAt = (at: number): number[] => hats.map((hat) => hat[at]);
  const priors = hats.map(() => MAX_TINT / 2);
  const [blue, red] = [cells.blue, cells.red].map(({ data }) => {
    const observations = judged.map((at) => ({ features: featuresAt(at), low: data[at] - 1, high: data[at] + 1 }));
    return fitIntervals(observations, priors);
  });
  const gaps = mapPlane(cells.blue, (cb, at) => {
    if (cells.coverage.data[at] < MIN_COVERAGE) return -Infinity;
    const tint = [dot(featuresAt(at), blue), dot(featuresAt(at), red)];
    return Math.hypot(cb - tint[0], cells.red.data[at] - tint[1]) - TOLERANCE - UNEVEN_TINT * Math.hypot(...tint);
  });
  const plain = judged.filter((at) => gaps.data[at] <= 0);
  const tint = Math.max(...plain.map((at) => Math.hypot(cells.blue.data[at], cells.red.data[at])));
  return plain.length >= (1 - MAX_COLOURED) * judged.length && tint <= MAX_TINT ? { gaps, tint } : undefined;
}
