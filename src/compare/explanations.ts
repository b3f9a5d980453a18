/** The changes to a whole picture that may explain why a copy differs from its outline, and what each leaves unexplained. */
import { grow } from '../image/blur.ts';
import { mapPlane, type Pixels, type Plane } from '../image/pixels.ts';
import type { Appearance } from '../provenance/outline/appearance.ts';
import type { Statement } from '../provenance/statement.ts';
import { clippedCells } from '../watermark/inn/working.ts';
import type { Extraction } from '../watermark/reading.ts';
import { isMild, type Adjustment } from './content-match.ts';
import { damageOf, type Wear } from './damage.ts';
import { mapLevels, throughCurve } from './filter/curve.ts';
import { fitFilter, type Filter } from './filter/filter.ts';
import { isGlobal } from './filter/support.ts';
import { changedCells, compareAsIs, compareOutline, type Comparison, type Gaps } from './outline.ts';
import { sharpnessOf, wasSharpened } from './sharpness.ts';
import { swatchOf } from './swatch.ts';
import { clippedLevels, toSigned, UNCHANGED } from './tone.ts';
import { fitBackground } from './transparency/background.ts';
import { wasFlattened } from './transparency/opacity.ts';
import { wornEdges } from './worn-edges.ts';

/** Where clipping may hide this many grey levels, it may have cut off the seal too. A filter's figure includes noise. */
const MAX_HIDDEN = { tone: 2, filter: 6 };
/** Samples of the working picture that misread beside an edge whose contrast has changed. */
const EDGE_REACH = 6;

export interface Copy {
  pixels: Pixels;
  statement: Statement;
  extraction: Extraction;
  seen: Appearance;
}

export interface Explanation extends Wear {
  adjustments: Adjustment[];
  gaps: Gaps;
  /** The copy's measurements with the change undone. */
  restored: Appearance;
  /** Above 0 where something is shown that was transparent. */
  foreign?: Plane;
}

export type Explain = (copy: Copy) => Explanation;

function ofTone({ extraction, seen }: Copy, comparison: Comparison): Explanation {
  const { tone } = comparison;
  if (tone === UNCHANGED) return { adjustments: [], gaps: comparison, restored: seen, gain: 1, erased: [] };
  const lost = clippedLevels(tone);
  // A tone change can also clip one colour, which the luma does not show.
  const clippedColour = mapPlane(seen.cells.white, (white, at) =>
    Number(white * lost.white + seen.cells.black.data[at] * lost.black >= MAX_HIDDEN.tone),
  );
  return {
    adjustments: comparison.slight ? [] : [{ kind: 'tone' }],
    gaps: comparison,
    restored: seen,
    gain: tone.gain,
    erased: [clippedCells(mapPlane(extraction.working.luma, (level) => toSigned(tone, level))), clippedColour],
  };
}

function ofFilter(
  { extraction }: Copy,
  { adjustments, gaps, restored, curve, hidden, disturbed }: Filter,
): Explanation {
  const signedLuma = mapLevels(extraction.working.luma, (level) => throughCurve(curve, level));
  const gain = 128 / (throughCurve(curve, 192) - throughCurve(curve, 64));
  const erased = [clippedCells(signedLuma), mapPlane(hidden, (levels) => levels - MAX_HIDDEN.filter), disturbed];
  // Other weights than the seal's own let the colour of a small, vivid thing into the luma.
  const spotted = adjustments.some(({ kind }) => kind === 'monochrome');
  return { adjustments, gaps, restored, gain, erased, spotted };
}

/** At most a change of brightness and contrast, which is all that a `verified` on the outline allows. */
export const byTone: Explain = (copy) => {
  const { outline } = copy.statement;
  const comparison = compareOutline(outline, copy.seen);
  const explanation = ofTone(copy, comparison);
  if (sharpnessOf(outline, copy.seen, comparison.tone.gain) > 1)
    explanation.adjustments.push({ kind: 'sharpened', mild: true });
  if (wasFlattened(copy.statement, copy.seen.cells)) explanation.adjustments.push({ kind: 'background', mild: true });
  return explanation;
};

function withFilter(copy: Copy): Explanation {
  const { pixels, statement, extraction, seen } = copy;
  const { outline } = statement;
  const plain = compareOutline(outline, seen);
  if (changedCells(plain) === 0) return byTone(copy);

  const sharpness = sharpnessOf(outline, seen, plain.tone.gain);
  const toned = sharpness > 1 ? compareOutline(outline, seen, sharpness) : plain;
  const asIs = compareAsIs(outline, seen, sharpness);
  const filter =
    changedCells(toned) > 0 ? fitFilter(outline, seen, swatchOf(pixels, extraction.placement), asIs) : undefined;
  if (filter && isGlobal(outline, seen, filter, asIs) && changedCells(filter.gaps) <= changedCells(toned)) {
    return ofFilter(copy, filter);
  }
  const explanation = ofTone(copy, toned);
  if (sharpness > 1) explanation.adjustments.push({ kind: 'sharpened' });
  return explanation;
}

/** Also a tone curve, a colour transform, a loss of colour, strong sharpening, or a resampler that wore the edges. */
export const byFilter: Explain = (copy) => {
  const explanation = withFilter(copy);
  const damage = damageOf(copy.extraction, explanation);
  const worn = damage.data.some((value) => value > 0) && wornEdges(copy.extraction, damage);
  if (!worn) return explanation;
  const others = explanation.adjustments.filter(({ kind }) => kind !== 'sharpened');
  const sharpened = others.length < explanation.adjustments.length || wasSharpened(copy.extraction);
  // A filter wears edges by itself.
  const cause: Adjustment[] = sharpened ? [{ kind: 'sharpened' }] : others.every(isMild) ? [{ kind: 'resampled' }] : [];
  return { ...explanation, adjustments: [...others, ...cause], erased: [...explanation.erased, worn] };
};

/** A plain colour in place of what was transparent. */
export const byBackground: Explain = (copy) => {
  const { pixels, statement, extraction, seen } = copy;
  const { outline, alpha } = statement;
  const asIs = compareAsIs(outline, seen);
  const { gaps, restored, clear, foreign } = fitBackground(
    outline,
    seen,
    swatchOf(pixels, extraction.placement),
    asIs,
    alpha,
  );
  if (changedCells(gaps) >= changedCells(asIs)) return byTone(copy);
  return { adjustments: [{ kind: 'background' }], gaps, restored, gain: 1, erased: [grow(clear, EDGE_REACH)], foreign };
};
