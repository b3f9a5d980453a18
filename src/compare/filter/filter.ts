/**
 * Compares a copy with the outline after undoing one filter: a tone curve with a colour transform, or with a loss of
 * all colour. A filter has some 20 coefficients and is the same everywhere, so it cannot explain a local change.
 */
import { mapPlane, WHOLE, type Plane } from '../../image/pixels.ts';
import { pool } from '../../image/pool.ts';
import { COLOUR_SIZE, LUMA_SIZE, type Appearance } from '../../provenance/outline/appearance.ts';
import type { Outline } from '../../provenance/outline/outline.ts';
import { PIXELS_PER_CELL, workingPicture } from '../../watermark/inn/working.ts';
import { AS_SEALED } from '../../watermark/sync/placement.ts';
import type { Adjustment } from '../content-match.ts';
import { changedCells, textureGaps, type Gaps } from '../outline.ts';
import { sharpnessOf } from '../sharpness.ts';
import { lumaOf, mapSwatch, toRgb, toYcc, type Swatch, type Triple } from '../swatch.ts';
import { clippingOf, type Loss, type Slack } from './clipping.ts';
import { colourEdges, lostColourEdges } from './colour-edges.ts';
import { fitColour, type ColourFit } from './colour.ts';
import { mapLevels, throughCurve, type Curve } from './curve.ts';
import { curveFeatures, fitLuma, leakFeatures, type LumaFit } from './luma.ts';
import { monochromeOf, type Monochrome } from './monochrome.ts';
import { dot } from './regression.ts';

/** What is assumed to be clipped until a first fit tells. */
const FIRST_LOSS: Loss = { white: [30, 30, 30], black: [30, 30, 30], vivid: 0.2 };
/** At most this many signed levels may be lost in white or in black. */
const MAX_CLIPPED = 100;
/** A fit knows its ends least well, so it may have clipped this much more. */
const UNSURE_ENDS = { share: 0.25, levels: 4 };
/** A curve or a colour transform is named from this root mean square change, in grey levels. */
const NOTICEABLE = { curve: 4, colour: 2 };
/** A copy with less tint than this is black and white. One with more must differ from the signed colours in this many cells. */
const TONED = { tint: 4, cells: 16 };

export interface Filter {
  adjustments: Adjustment[];
  gaps: Gaps;
  /** The copy's measurements with the filter undone. */
  restored: Appearance;
  curve: Curve;
  /** By luma cell, how many grey levels clipping may hide. */
  hidden: Plane;
  /** Above 0 where the change of colour may have disturbed the seal. */
  disturbed: Plane;
}

function lossOf(curve: Curve, colour?: ColourFit, tint = 0): Loss {
  const [black, white] = [0, 255].map((level) => {
    const signed = toRgb(throughCurve(curve, level), ...(colour?.tintAt(level) ?? [0, 0]));
    return signed.map((channel) => {
      const lost = Math.max(0, level === 0 ? channel : 255 - channel) + 2 * tint;
      return Math.min(MAX_CLIPPED, lost * (1 + UNSURE_ENDS.share) + UNSURE_ENDS.levels);
    }) as Triple;
  });
  return { white, black, vivid: Math.max(0, 1 - 1 / (colour?.saturation ?? 1)) };
}

/** The texture of the copy's luma once the curve, and any leak that the copy's own colours tell of, is undone. */
function restoredTexture(swatch: Swatch, { curve, leak }: LumaFit, monochrome: boolean): Plane {
  const channels = swatch.channels.map((plane) => mapLevels(plane, (level) => throughCurve(curve, level)));
  const plane = mapSwatch({ ...swatch, channels }, lumaOf);
  if (!monochrome) {
    const leaked = mapSwatch(swatch, (red, green, blue) => {
      const [, cb, cr] = toYcc(red, green, blue);
      return dot(leakFeatures(cb, cr), leak);
    });
    leaked.data.forEach((value, at) => (plane.data[at] += value));
  }
  const { detail } = workingPicture({ plane, extent: WHOLE }, AS_SEALED, plane.width / PIXELS_PER_CELL);
  const energy = mapPlane(detail, (value, at) => (value * swatch.present.data[at]) ** 2);
  return mapPlane(pool(energy, COLOUR_SIZE), Math.sqrt);
}

/** A curve that only makes up for the leak is not named. */
function bendsNoticeably({ curve, restored }: LumaFit, { cells }: Appearance): boolean {
  const present = [...cells.luma.data.keys()].filter((at) => cells.coverage.data[at] > 0);
  const moves = (to: (at: number) => number): boolean =>
    Math.hypot(...present.map((at) => to(at) - cells.luma.data[at])) / Math.sqrt(present.length) > NOTICEABLE.curve;
  return moves((at) => throughCurve(curve, cells.luma.data[at])) && moves((at) => restored.data[at]);
}

interface Copy {
  signed: Outline;
  seen: Appearance;
  swatch: Swatch;
  shapes: Plane[];
  slackFor(loss: Loss): Slack;
}

function assemble(copy: Copy, luma: LumaFit, slack: Slack, colour: ColourFit | Monochrome): Filter {
  const { signed, seen, swatch } = copy;
  const monochrome = 'tint' in colour;
  const restored = {
    ...seen,
    ...(!monochrome && colour.restored),
    cells: { ...seen.cells, luma: luma.restored },
    texture: restoredTexture(swatch, luma, monochrome),
  };
  const hidden = mapPlane(slack.below[0], (below, at) => below + slack.above[0].data[at]);
  const leeway = pool(luma.unseen, COLOUR_SIZE);
  const sharpness = sharpnessOf(signed, restored);
  const texture = textureGaps(signed, restored, { hidden: pool(hidden, COLOUR_SIZE), leeway, sharpness });
  const disturbed = monochrome ? lostColourEdges(swatch, luma.unseen) : colourEdges(swatch);
  const recoloured = !monochrome && colour.departure > NOTICEABLE.colour;
  const curved = bendsNoticeably(luma, seen);
  const adjustments: Adjustment[] = curved ? [{ kind: 'curve' }] : [];
  if (monochrome) adjustments.push({ kind: 'monochrome' });
  else if (recoloured || !curved) adjustments.push({ kind: 'colour' });
  if (sharpness > 1) adjustments.push({ kind: 'sharpened' });
  return {
    adjustments,
    gaps: { luma: luma.gaps, colour: colour.gaps, texture },
    restored,
    curve: luma.curve,
    hidden,
    disturbed,
  };
}

function inColour(copy: Copy): Filter | undefined {
  const fit = (loss: Loss): { slack: Slack; luma: LumaFit; colour: ColourFit } | undefined => {
    const slack = copy.slackFor(loss);
    const luma = fitLuma(copy.signed, copy.seen, copy.shapes, slack, false);
    const colour = luma && fitColour(copy.signed, copy.seen, copy.swatch, luma.curve, slack);
    return luma && colour && { slack, luma, colour };
  };
  const first = fit(FIRST_LOSS);
  const second = first && fit(lossOf(first.luma.curve, first.colour));
  return second && assemble(copy, second.luma, second.slack, second.colour);
}

function inMonochrome(copy: Copy, monochrome: Monochrome): Filter | undefined {
  const first = fitLuma(copy.signed, copy.seen, copy.shapes, copy.slackFor(FIRST_LOSS), true);
  const slack = first && copy.slackFor(lossOf(first.curve, undefined, monochrome.tint));
  const luma = slack && fitLuma(copy.signed, copy.seen, copy.shapes, slack, true);
  return luma && assemble(copy, luma, slack, monochrome);
}

/** The filter that leaves fewest cells changed. `asIs` are the gaps without one. */
export function fitFilter(signed: Outline, seen: Appearance, swatch: Swatch, asIs: Gaps): Filter | undefined {
  const copy = { signed, seen, swatch, shapes: curveFeatures(swatch), slackFor: clippingOf(swatch, LUMA_SIZE) };
  const recoloured = asIs.colour.data.filter((gap) => gap > 0).length;
  const monochrome = recoloured > 0 ? monochromeOf(seen, swatch) : undefined;
  const filters = [
    monochrome && monochrome.tint < TONED.tint && inMonochrome(copy, monochrome),
    inColour(copy),
    monochrome && monochrome.tint >= TONED.tint && recoloured >= TONED.cells && inMonochrome(copy, monochrome),
  ].filter((filter) => !!filter);
  return filters.sort((a, b) => changedCells(a.gaps) - changedCells(b.gaps)).at(0);
}
