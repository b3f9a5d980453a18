/** Answers "is this the picture that was signed?" from the outline, the seal's damage and the surroundings. */
import { intersect, mapPlane, WHOLE, type Pixels, type Plane } from '../image/pixels.ts';
import { appearanceOf } from '../provenance/outline/appearance.ts';
import type { Outline } from '../provenance/outline/outline.ts';
import type { Statement } from '../provenance/statement.ts';
import { STANDARD_QR } from '../watermark/code/qr.ts';
import type { Extraction } from '../watermark/reading.ts';
import { locate } from '../watermark/sync/placement.ts';
import { geometryOf, stretchOf } from './adjustments.ts';
import { seenThumbnail, signedThumbnail } from './coarse.ts';
import type { ChangedRegion, ContentMatch } from './content-match.ts';
import { damageOf } from './damage.ts';
import { byTone, type Explain, type Explanation } from './explanations.ts';
import { regionsOf } from './regions.ts';
import { isPlain, stripsAround } from './surroundings.ts';
import { changedOpacity } from './transparency/opacity.ts';
import { unusualDamage } from './unusual-damage.ts';

/** Proportions off by more than the first are named, and by more than the second are an alteration. */
const [NOTICEABLE_STRETCH, MAX_STRETCH] = [1.02, 1.06];
/**
 * Another picture: this share of luma cells changed, or the second share if the rest hardly correlates either.
 * On the training photos, edits of a tenth of the area change under a quarter.
 */
const DIFFERENT = { share: 0.5, uncorrelatedShare: 0.27, correlation: 0.7 };

function isAnotherPicture({ luma }: Outline, { restored: { cells }, gaps }: Explanation): boolean {
  const judged = [...luma.data.keys()].filter((at) => gaps.luma.data[at] > -Infinity);
  const share = judged.filter((at) => gaps.luma.data[at] > 0).length / judged.length;
  const [signed, seen] = [luma, cells.luma].map(({ data }) => {
    const mean = judged.reduce((sum, at) => sum + data[at], 0) / judged.length;
    return judged.map((at) => data[at] - mean);
  });
  const correlation =
    signed.reduce((sum, value, at) => sum + value * seen[at], 0) / (Math.hypot(...signed) * Math.hypot(...seen));
  return share > DIFFERENT.share || (share > DIFFERENT.uncorrelatedShare && !(correlation > DIFFERENT.correlation));
}

/** One plane for each size, so that a cell which changed in two ways is marked once. */
function merged(planes: Plane[]): Plane[] {
  return [...new Set(planes.map(({ width }) => width))].map((size) =>
    planes
      .filter(({ width }) => width === size)
      .reduce((all, plane) => mapPlane(all, (gap, at) => Math.max(gap, plane.data[at]))),
  );
}

export function matchContent(
  pixels: Pixels,
  statement: Statement,
  extraction: Extraction,
  explain: Explain = byTone,
): ContentMatch {
  const { placement, grid, working } = extraction;
  const seen = appearanceOf(pixels, placement, grid.qr === STANDARD_QR ? working.detail : undefined);
  const { outline } = statement;
  const copy = { pixels, statement, extraction, seen };
  const explanation = explain(copy);
  const { gaps, foreign } = explanation;
  const mark = (source: ChangedRegion['source'], plane: Plane): ChangedRegion[] =>
    regionsOf(plane).map((region) => ({ ...intersect(locate(region, placement), placement.bounds), source }));
  const stretch = stretchOf(pixels, statement, placement);
  const unusual = unusualDamage(copy, explanation);
  const damage = merged([damageOf(extraction, explanation), ...(unusual ? [unusual] : [])])[0];
  const changes = [gaps.luma, gaps.colour, gaps.texture, changedOpacity(statement, seen.cells)];
  const regions: ChangedRegion[] = [
    ...mark('damage', damage),
    ...merged(changes).flatMap((plane) => mark('fingerprint', plane)),
    ...(foreign ? mark('outside', foreign) : []),
  ].filter(({ width, height }) => width * height > 0);
  if (stretch > MAX_STRETCH) regions.push({ ...WHOLE, source: 'fingerprint' });

  const strips = stripsAround(pixels, placement);
  const alone = strips.every((strip) => isPlain(pixels, strip, placement));
  const adjustments = geometryOf(placement);
  if (strips.length > 0 && alone) adjustments.push({ kind: 'margins' });
  if (stretch > NOTICEABLE_STRETCH) adjustments.push({ kind: 'stretched' });
  adjustments.push(...explanation.adjustments);

  const coarse = { proof: 'outline' as const, signed: signedThumbnail(outline), seen: seenThumbnail(seen) };
  if (isAnotherPicture(outline, explanation)) return { match: 'different', adjustments: [], regions, ...coarse };
  const part = alone ? undefined : { part: intersect(placement.frame, placement.bounds) };
  return { match: regions.length > 0 ? 'altered' : 'same', adjustments, regions, ...part, ...coarse };
}
