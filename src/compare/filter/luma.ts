/** Fits the one tone curve, and the leak of colour into brightness, that best leads back to the signed luma. */
import { mapPlane, type Plane } from '../../image/pixels.ts';
import { colourCellOf, LUMA_SIZE, type Appearance } from '../../provenance/outline/appearance.ts';
import type { Outline } from '../../provenance/outline/outline.ts';
import { lumaTolerance, MIN_COVERAGE } from '../outline.ts';
import { lumaOf, mapSwatch, meansOf, type Swatch } from '../swatch.ts';
import type { Slack } from './clipping.ts';
import { CURVE_PRIORS, isGentle, mapLevels, shapesAt, type Curve } from './curve.ts';
import { dot, fitWithin } from './regression.ts';

/**
 * Editors weigh red, green and blue in their own ways, so a change of colour moves the luma by shares of Cb, of Cr and
 * of the chroma's square. The limits are those of a red or blue filter on black-and-white film, halved.
 */
const LEAK = { priors: [0.15, 0.15, 0.2], most: 0.7 };
/**
 * The share of a cell's chroma by which its luma may be off besides, as under a gamut mapping.
 * Where colour is gone it is more, as a few vivid cells are too few to fit the leak to.
 */
const VIVID_TOLERANCE = { seen: 0.15, gone: 0.35 };
/** By how much the true curve may differ from the family's: grey levels, and a share of its own bend at a cell. */
const CURVE_TOLERANCE = { levels: 2, share: 0.06 };
/**
 * Where colour is gone, a cell may be off by the leak's range in the signed cells around, and by this share of the largest
 * leak among them: one vivid thing can hold all of a colour cell's colour.
 */
const UNSEEN_COLOUR = 1;

export interface LumaFit {
  curve: Curve;
  leak: number[];
  /** The copy's cells, led back. */
  restored: Plane;
  /** By cell, the grey levels that colours which are gone may have added or taken. */
  unseen: Plane;
  gaps: Plane;
}

export function leakFeatures(cb: number, cr: number): number[] {
  return [cb, cr, (cb * cb + cr * cr) / 128];
}

/** For each shape of the curve, what it adds to each cell's luma when it is applied to every channel. */
export function curveFeatures(swatch: Swatch): Plane[] {
  return CURVE_PRIORS.map((_, shape) => {
    const channels = swatch.channels.map((plane) => mapLevels(plane, (level) => shapesAt(level)[shape]));
    return meansOf(swatch, mapSwatch({ ...swatch, channels }, lumaOf), LUMA_SIZE);
  });
}

/** The signed colour cells that touch a luma cell, its own first. */
function colourCellsAround(cell: number): number[] {
  const toward = (at: number): number => Math.min(LUMA_SIZE - 1, Math.max(0, at + (at % 2 ? 1 : -1)));
  const [x, y] = [cell % LUMA_SIZE, Math.floor(cell / LUMA_SIZE)];
  return [y, toward(y)].flatMap((row) => [x, toward(x)].map((column) => colourCellOf(row * LUMA_SIZE + column)));
}

/** In a `monochrome` copy, the colours that leaked are known only from the signed cells, which are twice as large. */
export function fitLuma(
  signed: Outline,
  { cells, texture }: Appearance,
  shapes: Plane[],
  slack: Slack,
  monochrome: boolean,
): LumaFit | undefined {
  const signedLeak = (at: number): number[] => leakFeatures(signed.blue.data[at], signed.red.data[at]);
  const observations = Array.from(cells.luma.data, (seen, at) => {
    const leak = monochrome ? signedLeak(colourCellOf(at)) : leakFeatures(cells.blue.data[at], cells.red.data[at]);
    const present = Math.max(cells.coverage.data[at], MIN_COVERAGE);
    const [low, high] = [signed.luma.data[at] - signed.step / 2, signed.luma.data[at] + signed.step / 2];
    return {
      features: [...shapes.map(({ data }) => data[at]), ...leak],
      low: (low - (1 - present) * 255) / present - seen - slack.above[0].data[at],
      high: high / present - seen + slack.below[0].data[at],
    };
  });
  const split = (all: number[]): number[][] => [all.slice(0, shapes.length), all.slice(shapes.length)];
  const coefficients = fitWithin(
    observations.filter((_, at) => cells.coverage.data[at] > 0.9),
    [...CURVE_PRIORS, ...LEAK.priors],
    2,
    (all) => isGentle(split(all)[0]) && split(all)[1].every((share) => Math.abs(share) <= LEAK.most),
  );
  if (!coefficients) return undefined;

  const [curve, leak] = split(coefficients);
  const change = mapPlane(cells.luma, (_, at) => dot(observations[at].features, coefficients));
  const unseen = mapPlane(change, (_, at) => {
    const leaks = colourCellsAround(at).map((cell) => dot(signedLeak(cell), leak));
    return monochrome ? Math.max(...leaks) - Math.min(...leaks) + UNSEEN_COLOUR * Math.max(...leaks.map(Math.abs)) : 0;
  });
  const gaps = mapPlane(change, (value, at) => {
    if (cells.coverage.data[at] < MIN_COVERAGE) return -Infinity;
    const { low, high, features } = observations[at];
    const colour = colourCellOf(at);
    const chromas = colourCellsAround(at).map((cell) => Math.hypot(signed.blue.data[cell], signed.red.data[cell]));
    const vivid = monochrome ? VIVID_TOLERANCE.gone * Math.max(...chromas) : VIVID_TOLERANCE.seen * chromas[0];
    const bend = CURVE_TOLERANCE.levels + CURVE_TOLERANCE.share * Math.abs(value - dot(features.slice(0, 1), curve));
    const miss = cells.coverage.data[at] * Math.max(low - value, value - high);
    return miss - lumaTolerance(texture.data[colour]) - unseen.data[at] - vivid - bend;
  });
  return { curve, leak, restored: mapPlane(change, (value, at) => value + cells.luma.data[at]), unseen, gaps };
}
