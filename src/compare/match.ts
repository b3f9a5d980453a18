/** Answers "is this the picture that was signed?" from the outline, the seal's damage and the surroundings. */
import { intersect, mapPlane, WHOLE, type Pixels, type Plane } from '../image/pixels.ts';
import type { Statement } from '../provenance/statement.ts';
import { appearanceOf, type Appearance } from '../provenance/outline/appearance.ts';
import type { Outline } from '../provenance/outline/outline.ts';
import { STANDARD_QR } from '../watermark/code/qr.ts';
import type { Extraction } from '../watermark/reading.ts';
import { locate, visibleShare } from '../watermark/sync/placement.ts';
import { geometryOf, stretchOf } from './adjustments.ts';
import { seenThumbnail, signedThumbnail } from './coarse.ts';
import type { ChangedRegion, ContentMatch } from './content-match.ts';
import { damageOf } from './damage.ts';
import { compareOutline, type Comparison } from './outline.ts';
import { regionsOf } from './regions.ts';
import { isPlain, stripsAround } from './surroundings.ts';
import { UNCHANGED } from './tone.ts';

/** With less of the picture left, the missing part may have been the point of it. */
const MIN_VISIBLE = 0.6;
/** Proportions off by more than the first are named, and by more than the second are an alteration. */
const [NOTICEABLE_STRETCH, MAX_STRETCH] = [1.02, 1.06];
/** A share of a cell that is see-through where the signed picture was opaque. It can hide content on a dark page. */
const MAX_TRANSPARENCY = 0.02;
/**
 * Another picture: this share of luma cells changed, or the second share if the rest hardly correlates either.
 * On the training photos, edits of a tenth of the area change under a quarter.
 */
const DIFFERENT = { share: 0.5, uncorrelatedShare: 0.27, correlation: 0.7 };

function isAnotherPicture({ luma }: Outline, { cells }: Appearance, comparison: Comparison): boolean {
  const judged = [...luma.data.keys()].filter((at) => comparison.luma.data[at] > -Infinity);
  const share = judged.filter((at) => comparison.luma.data[at] > 0).length / judged.length;
  const [signed, seen] = [luma, cells.luma].map(({ data }) => {
    const mean = judged.reduce((sum, at) => sum + data[at], 0) / judged.length;
    return judged.map((at) => data[at] - mean);
  });
  const correlation =
    signed.reduce((sum, value, at) => sum + value * seen[at], 0) / (Math.hypot(...signed) * Math.hypot(...seen));
  return share > DIFFERENT.share || (share > DIFFERENT.uncorrelatedShare && !(correlation > DIFFERENT.correlation));
}

export function matchContent(pixels: Pixels, statement: Statement, extraction: Extraction): ContentMatch {
  const { placement, grid, working } = extraction;
  const seen = appearanceOf(pixels, placement, grid.qr === STANDARD_QR ? working.detail : undefined);
  const { outline } = statement;
  const comparison = compareOutline(outline, seen);
  const mark = (source: ChangedRegion['source'], plane: Plane): ChangedRegion[] =>
    regionsOf(plane).map((region) => ({ ...intersect(locate(region, placement), placement.bounds), source }));
  const strips = stripsAround(pixels, placement);
  const stretch = stretchOf(pixels, statement, placement);
  const outside = strips.filter((strip) => !isPlain(pixels, strip, placement));
  const repainted = mapPlane(comparison.colour, (gap, at) => Math.max(gap, comparison.texture.data[at]));
  const seeThrough = mapPlane(seen.cells.transparency, (share) =>
    statement.transparent ? 0 : share - MAX_TRANSPARENCY,
  );
  const regions: ChangedRegion[] = [
    ...mark('damage', damageOf(extraction, seen.cells, comparison.tone)),
    ...[comparison.luma, repainted, seeThrough].flatMap((plane) => mark('fingerprint', plane)),
    ...outside.map((strip) => ({ ...strip, source: 'outside' as const })),
  ].filter(({ width, height }) => width * height > 0);
  if (stretch > MAX_STRETCH || visibleShare(placement) < MIN_VISIBLE) regions.push({ ...WHOLE, source: 'fingerprint' });

  const adjustments = geometryOf(placement);
  if (strips.length > 0) adjustments.push({ kind: 'margins' });
  if (stretch > NOTICEABLE_STRETCH) adjustments.push({ kind: 'stretched' });
  if (comparison.tone !== UNCHANGED) adjustments.push({ kind: 'tone' });

  const coarse = { proof: 'outline' as const, signed: signedThumbnail(outline), seen: seenThumbnail(seen) };
  if (isAnotherPicture(outline, seen, comparison)) return { match: 'different', adjustments: [], regions, ...coarse };
  return { match: regions.length > 0 ? 'altered' : 'same', adjustments, regions, ...coarse };
}
