/**
 * Compares a picture with a signed outline, cell by cell. The outline puts each value in an
 * interval. So does the picture, once clipping and cropping are allowed for. A cell has changed if they are apart.
 */
import { LUMA } from '../image/channel.ts';
import { mapPlane, type Plane } from '../image/pixels.ts';
import { pool } from '../image/pool.ts';
import { COLOUR_SIZE, colourCellOf, LUMA_SIZE, type Appearance } from '../provenance/outline/appearance.ts';
import { colourStep, textureAt, type Outline } from '../provenance/outline/outline.ts';
import { clippedLevels, fitTone, isSlight, toSigned, UNCHANGED, type Tone } from './tone.ts';

// Tolerances, in grey levels. Each lies above the widest gap seen in honest copies of the training photos.
const LUMA_TOLERANCE = 1.2;
export const COLOUR_TOLERANCE = 2;
/** Rounding of the picture at hand, which counts for more once a low contrast is undone. */
export const ROUNDING = 0.7;
/** Noise can only darken white and lighten black. */
const CLIPPED_NOISE = 4;
/** In shares of a cell's texture: resamplers and small misalignments move the means of busy cells most. */
const BUSY_TOLERANCE = 0.08;
/** Blur and codecs take texture away; the seal itself, noise and sharpening add some. */
const TEXTURE = { keptAtLeast: 0.68, lost: 1, grownAtMost: 1.2, added: 3.5, maxNoise: 5 };
/** Stripping or applying a wide-gamut profile scales all colour by up to this, either way. */
const MAX_SATURATION = 1.45;
/** A cell with less than this present says nothing. */
export const MIN_COVERAGE = 0.2;

/** In an edited picture, a tone that explains fewer cells than this has only bent to the edit. */
const MIN_EXPLAINED = 30;

/** By how many grey levels each cell lies outside what was signed. Above 0, it has changed. */
export interface Gaps {
  luma: Plane;
  colour: Plane;
  texture: Plane;
}

export interface Comparison extends Gaps {
  tone: Tone;
  /** The tone moves no level noticeably, and no colour needed it, so it is not named. */
  slight?: boolean;
}

/** What a global change may have done to the texture. The planes are in grey levels, by colour cell. */
export interface TextureAllowance {
  /** Seen contrast over signed contrast. */
  gain?: number;
  /** The factor by which sharpening raised it. */
  sharpness?: number;
  /** What clipping may have taken. */
  hidden?: Plane;
  /** What may have come or gone besides. */
  leeway?: Plane;
}

export function lumaTolerance(texture: number, gain = 1): number {
  return LUMA_TOLERANCE + (ROUNDING + BUSY_TOLERANCE * texture) / gain;
}

function gap(low: number, high: number, centre: number, step: number): number {
  return Math.max(low - centre, centre - high) - step / 2;
}

function lumaGaps({ step, luma }: Outline, { cells, texture }: Appearance, tone: Tone): Plane {
  const clipped = clippedLevels(tone);
  return mapPlane(luma, (signed, at) => {
    const present = cells.coverage.data[at];
    if (present < MIN_COVERAGE) return -Infinity;
    const level = toSigned(tone, cells.luma.data[at]);
    const low = present * (level - cells.black.data[at] * (clipped.black + CLIPPED_NOISE));
    const high = present * (level + cells.white.data[at] * (clipped.white + CLIPPED_NOISE)) + (1 - present) * 255;
    return gap(low, high, signed, step) - lumaTolerance(texture.data[colourCellOf(at)], tone.gain);
  });
}

/** At the size of the colour cells: the share present, and the mean number of levels that clipping may hide. */
function uncertainty({ cells }: Appearance, tone: Tone): { present: Float32Array; hidden: Plane } {
  const clipped = clippedLevels(tone);
  const hidden = mapPlane(cells.white, (white, at) => white * clipped.white + cells.black.data[at] * clipped.black);
  return { present: pool(cells.coverage, COLOUR_SIZE).data, hidden: pool(hidden, COLOUR_SIZE, cells.coverage) };
}

function colourGaps(signed: Outline, seen: Appearance, tone: Tone, saturation: number): Plane {
  const step = colourStep(signed.step);
  const { present, hidden } = uncertainty(seen, tone);
  const mostHidden = Math.max(...Object.values(clippedLevels(tone)));
  return mapPlane(signed.blue, (_, at) => {
    if (present[at] < MIN_COVERAGE) return -Infinity;
    const gaps = (['blue', 'red'] as const).map((plane) => {
      const value = (present[at] * seen[plane].data[at]) / saturation;
      // A profile also turns hues a little, in proportion to how vivid they are.
      const drift = saturation === 1 ? 0 : 0.12 * Math.hypot(signed.blue.data[at], signed.red.data[at]);
      // Blue alone may be clipped, which is a ninth of the luma and half of the colour.
      const slack = Math.min(hidden.data[at] / LUMA[2], mostHidden) / 2 + (1 - present[at]) * 128 + drift;
      return gap(value - slack, value + slack, signed[plane].data[at], step);
    });
    return Math.max(...gaps) - COLOUR_TOLERANCE - ROUNDING / saturation;
  });
}

export function textureGaps({ texture }: Outline, seen: Appearance, allowance: TextureAllowance): Plane {
  const { gain = 1, sharpness = 1, hidden, leeway } = allowance;
  const present = pool(seen.cells.coverage, COLOUR_SIZE).data;
  const most = mapPlane(texture, (level) => TEXTURE.grownAtMost * gain * sharpness * textureAt(level + 0.5));
  // Noise that was added to the whole picture shows in all its smooth cells alike; an edit does not.
  const smoothestFirst = [...most.data.keys()]
    .filter((at) => present[at] > 0.99)
    .sort((a, b) => most.data[a] - most.data[b]);
  const grown = smoothestFirst.slice(0, 16).map((at) => seen.texture.data[at] ** 2 - (most.data[at] / 1.5) ** 2);
  const noise = Math.min(
    TEXTURE.maxNoise,
    Math.sqrt(Math.max(0, grown.sort((a, b) => a - b).at(grown.length / 2) ?? 0)),
  );
  return mapPlane(seen.texture, (rms, at) => {
    const least =
      TEXTURE.keptAtLeast * gain * textureAt(texture.data[at] - 0.5) - TEXTURE.lost - (hidden?.data[at] ?? 0);
    const surplus = rms - Math.hypot(most.data[at], 1.3 * noise) - TEXTURE.added * Math.sqrt(Math.min(1, gain));
    return (present[at] > 0.999 ? Math.max(surplus, least - rms) : surplus) - (leeway?.data[at] ?? 0);
  });
}

/** Grows slowly with a gap, so that an edit does not pull the fit towards itself. It starts a level early. */
function costOf({ data }: Plane): number {
  return data.reduce((total, value) => (value > -1 ? total + Math.log1p((value + 1) ** 2) : total), 0);
}

/** In luma cells. */
export function changedCells({ luma, colour, texture }: Gaps): number {
  const count = ({ width, data }: Plane): number => data.filter((value) => value > 0).length * (LUMA_SIZE / width) ** 2;
  return count(luma) + count(colour) + count(texture);
}

/** Whether a global change that leaves `after` cells changed, of `before`, is more than a fit that bent to an edit. */
function explains(before: number, after: number): boolean {
  return after === 0 || before > 2 * after + MIN_EXPLAINED;
}

function withFittedTone(signed: Outline, seen: Appearance, sharpness: number): Comparison {
  const { luma, coverage, white, black } = seen.cells;
  const trust = coverage.data.map((present, at) =>
    present > 0.99 ? 1.02 - Math.max(white.data[at], black.data[at]) : 0,
  );
  const tone = fitTone(luma.data, signed.luma.data, trust, (candidate) => costOf(lumaGaps(signed, seen, candidate)));

  // Some editors scale colour along with brightness and some leave it, so both are allowed.
  const colours: Plane[] = [];
  const highest = Math.max(1, tone.gain) * MAX_SATURATION;
  for (let saturation = Math.min(1, tone.gain) / MAX_SATURATION; saturation <= highest; saturation *= 1.04) {
    colours.push(colourGaps(signed, seen, tone, saturation));
  }
  const colour = colours.reduce((best, next) => (costOf(next) < costOf(best) ? next : best));
  const texture = textureGaps(signed, seen, { gain: tone.gain, hidden: uncertainty(seen, tone).hidden, sharpness });
  return { tone, luma: lumaGaps(signed, seen, tone), colour, texture };
}

export function compareAsIs(signed: Outline, seen: Appearance, sharpness = 1): Comparison {
  return {
    tone: UNCHANGED,
    luma: lumaGaps(signed, seen, UNCHANGED),
    colour: colourGaps(signed, seen, UNCHANGED, 1),
    texture: textureGaps(signed, seen, { sharpness }),
  };
}

/** The comparison as the picture stands or, if that explains more of it, after a change of tone. */
export function compareOutline(signed: Outline, seen: Appearance, sharpness = 1): Comparison {
  const asIs = compareAsIs(signed, seen, sharpness);
  if (changedCells(asIs) === 0) return asIs;
  const toned = withFittedTone(signed, seen, sharpness);
  if (!explains(changedCells(asIs), changedCells(toned))) return asIs;
  return { ...toned, slight: isSlight(toned.tone) && asIs.colour.data.every((gap) => gap <= 0) };
}
