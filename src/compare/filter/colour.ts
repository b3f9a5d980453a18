/** Fits the one colour transform that best leads back to the signed colours: a tint by brightness, and a matrix. */
import { mapPlane, type Plane } from '../../image/pixels.ts';
import { pool } from '../../image/pool.ts';
import { COLOUR_SIZE, type Appearance } from '../../provenance/outline/appearance.ts';
import { colourStep, type Outline } from '../../provenance/outline/outline.ts';
import { COLOUR_TOLERANCE, MIN_COVERAGE, ROUNDING } from '../outline.ts';
import { lumaOf, mapSwatch, meansOf, toYcc, type Swatch } from '../swatch.ts';
import type { Slack } from './clipping.ts';
import { mapLevels, shapesAt, throughCurve, type Curve } from './curve.ts';
import { dot, fitWithin } from './regression.ts';

/** A tint has the first three shapes of a curve. Then come the plane itself, the other plane, vibrance, and the curve's share. */
const PRIORS = [20, 15, 6, 0.4, 0.12, 0.15, 0.5];
const TINT_SHAPES = 3;
/** Signed over seen saturation, and the most of one plane that may go into the other: a turn of some 20 degrees. */
const LIMITS = { least: 0.35, most: 3, crosstalk: 0.36, vibrance: 0.5 };
/** The shares of a cell's signed chroma, and of what the transform changes there, by which it may be off. */
const [VIVID_TOLERANCE, CHANGE_TOLERANCE] = [0.12, 0.08];

export interface ColourFit {
  /** For Cb and for Cr: what the transform adds to a grey of this level. */
  tintAt(level: number): [number, number];
  /** Seen over signed. */
  saturation: number;
  /** The root mean square of what it changes beyond what the tone curve would. */
  departure: number;
  restored: { blue: Plane; red: Plane };
  gaps: Plane;
}

function isMild([, , , own, other, vibrance, curved]: number[]): boolean {
  const scale = 1 + own;
  return (
    scale >= LIMITS.least &&
    scale <= LIMITS.most &&
    Math.abs(other) <= LIMITS.crosstalk * scale &&
    Math.abs(vibrance) <= LIMITS.vibrance * scale &&
    Math.abs(curved) <= 2
  );
}

export function fitColour(
  signed: Outline,
  seen: Appearance,
  swatch: Swatch,
  curve: Curve,
  slack: Slack,
): ColourFit | undefined {
  const means = (plane: Plane): Float32Array => meansOf(swatch, plane, COLOUR_SIZE).data;
  const reduced = (plane: Plane): Float32Array => pool(plane, COLOUR_SIZE, seen.cells.coverage).data;
  const luma = mapSwatch(swatch, lumaOf);
  const tints = PRIORS.slice(0, TINT_SHAPES).map((_, shape) => means(mapLevels(luma, (at) => shapesAt(at)[shape])));
  // Most editors apply a curve to each channel, which changes colours too, and some to the brightness alone.
  const bent = swatch.channels.map((plane) => means(mapLevels(plane, (level) => throughCurve(curve, level) - level)));
  const present = pool(seen.cells.coverage, COLOUR_SIZE).data;
  const step = colourStep(signed.step);

  const fits = (['blue', 'red'] as const).map((name, index) => {
    const [own, other] = [seen[name].data, seen[name === 'blue' ? 'red' : 'blue'].data];
    const [below, above] = [reduced(slack.below[index + 1]), reduced(slack.above[index + 1])];
    const observations = Array.from(signed[name].data, (centre, at) => {
      const share = Math.max(present[at], MIN_COVERAGE);
      const reach = step / 2 + (1 - share) * 128;
      const vibrance = (own[at] * Math.hypot(own[at], other[at])) / 64;
      const curved = toYcc(bent[0][at], bent[1][at], bent[2][at])[index + 1];
      return {
        features: [...tints.map((tint) => tint[at]), own[at], other[at], vibrance, curved],
        low: (centre - reach) / share - own[at] - above[at],
        high: (centre + reach) / share - own[at] + below[at],
      };
    });
    const judged = observations.filter((_, at) => present[at] > 0.7);
    const coefficients = fitWithin(judged, PRIORS, 2, isMild);
    return coefficients && { coefficients, observations };
  });
  const [blue, red] = fits;
  if (!blue || !red) return undefined;

  const saturation = 1 / (1 + (blue.coefficients[TINT_SHAPES] + red.coefficients[TINT_SHAPES]) / 2);
  const gaps = mapPlane(signed.blue, (signedBlue, at) => {
    if (present[at] < MIN_COVERAGE) return -Infinity;
    const misses = [blue, red].map(({ coefficients, observations }) => {
      const { features, low, high } = observations[at];
      const change = dot(features, coefficients);
      return present[at] * Math.max(low - change, change - high) - CHANGE_TOLERANCE * Math.abs(change);
    });
    const vivid = VIVID_TOLERANCE * Math.hypot(signedBlue, signed.red.data[at]);
    return Math.max(...misses) - COLOUR_TOLERANCE - ROUNDING / saturation - vivid;
  });
  const tintOf = (coefficients: number[], level: number): number =>
    dot(shapesAt(level).slice(0, TINT_SHAPES), coefficients);
  const departures = [blue, red].flatMap(({ coefficients, observations }) =>
    observations
      .filter((_, at) => present[at] >= MIN_COVERAGE)
      .map(({ features }) => {
        const [change, curved] = [dot(features, coefficients), features[features.length - 1]];
        return Math.max(0, change - Math.max(0, curved), Math.min(0, curved) - change);
      }),
  );
  const [restoredBlue, restoredRed] = [blue, red].map(({ coefficients, observations }, index) =>
    mapPlane(index === 0 ? seen.blue : seen.red, (value, at) => value + dot(observations[at].features, coefficients)),
  );
  return {
    tintAt: (level) => [tintOf(blue.coefficients, level), tintOf(red.coefficients, level)],
    saturation,
    departure: Math.hypot(...departures) / Math.sqrt(departures.length / 2),
    restored: { blue: restoredBlue, red: restoredRed },
    gaps,
  };
}
