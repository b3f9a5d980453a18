/** The `original` rung: a copy, at its own full resolution, against the file that was signed. */
import { intersect, WHOLE, type Pixels, type Region } from '../../image/pixels.ts';
import { compose, invert, project, quadOf, uprightRegion, type Homography } from '../../watermark/sync/homography.ts';
import { insideMargins } from '../../watermark/sync/margins.ts';
import { areaOf, boxAround, type Point } from '../../watermark/sync/polygon.ts';
import type { Pose } from '../../watermark/sync/search.ts';
import type { Adjustment, ChangedRegion, ContentMatch } from '../content-match.ts';
import { roundCorners } from '../corners.ts';
import { align, type Alignment } from './align.ts';
import { opaquePairs, type Opaque } from './backdrops.ts';
import { findRounding } from './corners.ts';
import { describeGeometry, oriented, outlineOf, type Geometry } from './geometry.ts';
import { judgeMeasurement, type Judgement } from './judge.ts';
import { measure, type Measurement } from './measure.ts';
import { densityOf, inPixels } from './render.ts';
import { SHARPENED } from './tolerance.ts';

/** A copy that keeps less of a wave of six pixels was blurred. Bilinear shrinking keeps 0.87, and a sigma of 0.7 keeps 0.77. */
const SOFTENED = 0.82;
/** Round corners that take a larger share of the picture are named as a crop too. */
const CORNER_LOSS = 0.02;
const WORST_LAST: Judgement['outcome'][] = ['same', 'degraded', 'altered'];

export interface OriginalMatch extends Pick<Judgement, 'outcome' | 'peak' | 'noise'> {
  adjustments: Adjustment[];
  regions: ChangedRegion[];
  part?: Region;
  /** Takes shares of the original to shares of the file. */
  toFile: Homography;
  /** What the copy shows of the original, in shares of the original. */
  shown: Point[];
}

/** The lower rungs know whether a page or plain margins lie where the rest of a cropped picture was. */
function boundsOf(copy: Pixels, { part, adjustments }: ContentMatch): Region {
  const named = (kind: Adjustment['kind']): boolean => adjustments.some((adjustment) => adjustment.kind === kind);
  return part ?? ((named('cropped') && named('margins') && insideMargins(copy)) || WHOLE);
}

function reworkingOf({ tone, response, box }: Measurement, { toOriginal }: Alignment): Adjustment[] {
  const kept = response(6 / Math.min(1, densityOf(toOriginal, box)));
  return [
    ...(tone.noticeable ? [{ kind: tone.kind }] : []),
    ...(kept > SHARPENED ? [{ kind: 'sharpened' } as const] : kept < SOFTENED ? [{ kind: 'softened' } as const] : []),
  ];
}

function toPixels(copy: Pixels, outline: Point[]): Point[] {
  return outline.map((point) => project(inPixels(copy), point));
}

/** Measures again if the picture has round corners. `outline` and `visible` are in shares of the file. */
function insideCorners(
  copy: Pixels,
  original: Pixels,
  alignment: Alignment,
  { placement, part }: Geometry,
  outline: Point[],
  { box, expected, seen }: Measurement,
): { measurement: Measurement; visible: Point[]; doubtful?: boolean } | undefined {
  // A tilted frame that fills its file has the file's corners.
  if (!placement && part) return undefined;
  // On a page they may show a backdrop of many colours. They are left out there, as a part of a file proves no more.
  const onPage = part && placement && roundCorners(copy, placement)?.visible;
  if (onPage) return { measurement: measure(copy, original, alignment, toPixels(copy, onPage)), visible: onPage };

  const frame = boxAround(toPixels(copy, outline));
  const rounding = findRounding(expected, seen, { ...frame, x: frame.x - box.x, y: frame.y - box.y });
  if (!rounding) return undefined;
  return {
    measurement: measure(copy, original, alignment, toPixels(copy, outline), rounding),
    visible: rounding.visible.map(([x, y]) => [(box.x + x) / copy.width, (box.y + y) / copy.height]),
    doubtful: rounding.doubtful,
  };
}

function matchOpaque(
  { copy, original, background }: Opaque,
  start: Homography,
  found: Pose,
  lower: ContentMatch,
): OriginalMatch {
  const bounds = boundsOf(copy, lower);
  const box = boxAround(toPixels(copy, outlineOf(found, bounds)));
  const alignment = align(copy, original, start, box, !uprightRegion(found.toFile));
  const toFile = compose(invert(inPixels(copy)), compose(invert(alignment.toOriginal), inPixels(original)));
  const pose = { ...found, toFile: compose(toFile, invert(oriented(found.orientation))) };

  let outline = outlineOf(pose, bounds);
  let geometry = describeGeometry(copy, original, pose, bounds);
  let measurement = measure(copy, original, alignment, toPixels(copy, outline));
  let judgement = judgeMeasurement(measurement);
  const rounded =
    judgement.outcome === 'same' ? undefined : insideCorners(copy, original, alignment, geometry, outline, measurement);
  if (rounded) {
    measurement = rounded.measurement;
    judgement = judgeMeasurement(measurement);
    if (areaOf(rounded.visible) < (1 - CORNER_LOSS) * areaOf(outline)) {
      outline = rounded.visible;
      geometry = describeGeometry(copy, original, pose, bounds, outline);
    }
    geometry.adjustments.push({ kind: 'corners' });
  }
  const { adjustments, distorted, part } = geometry;
  // A photograph of a screen has glare and moiré, which no model here knows.
  if (judgement.noise > 1 && lower.adjustments.some(({ kind }) => kind === 'perspective')) {
    judgement = { ...judgement, outcome: 'degraded', changes: [] };
  }
  const doubtful = (geometry.foreshortened && !part) || rounded?.doubtful;
  if (doubtful && judgement.outcome === 'same') judgement = { ...judgement, outcome: 'degraded' };
  if (background) adjustments.push({ kind: 'background' });

  const { changes, ...figures } = judgement;
  const places = distorted
    ? [boxAround(outline)]
    : changes.map((change) => boxAround(quadOf(invert(inPixels(copy)), change)));
  return {
    ...figures,
    ...(distorted && { outcome: 'altered' }),
    adjustments: [...adjustments, ...reworkingOf(measurement, alignment)],
    regions: places.map((place) => ({ ...intersect(place, WHOLE), source: 'original' })),
    part,
    toFile,
    shown: outline.map((point) => project(invert(toFile), point)),
  };
}

/** `pose` is where the watermark put the picture, and `lower` what the rungs below made of it. */
export function matchOriginal(copy: Pixels, original: Pixels, pose: Pose, lower: ContentMatch): OriginalMatch {
  const toFile = compose(pose.toFile, oriented(pose.orientation));
  const start = compose(inPixels(original), compose(invert(toFile), invert(inPixels(copy))));
  const matches = Array.from(opaquePairs(copy, original, start), (pair) => matchOpaque(pair, start, pose, lower));
  const rank = ({ outcome }: OriginalMatch): number => WORST_LAST.indexOf(outcome);
  const worst = matches.reduce((first, second) => (rank(second) > rank(first) ? second : first));
  return { ...worst, part: lower.part ?? matches.find(({ part }) => part)?.part };
}
