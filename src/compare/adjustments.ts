/** Names what alignment had to undo. */
import { visibleShare, type Placement } from '../watermark/sync/placement.ts';
import { MAX_MISSING_PERCENT, type Adjustment } from './content-match.ts';

interface Size {
  width: number;
  height: number;
}

/** Clockwise turns, by transposed * 4 + flippedY * 2 + flippedX. An odd number of these is a mirror as well. */
const DEGREES = [0, 0, 180, 180, 270, 90, 270, 90] as const;
/** Less than this missing is an error of alignment, not a crop. */
const MIN_CROP = 0.004;

export function geometryOf(placement: Placement): Adjustment[] {
  const [transposed, flippedY, flippedX] = (['transposed', 'flippedY', 'flippedX'] as const).map((flag) =>
    Number(placement.orientation[flag]),
  );
  const degrees = DEGREES[transposed * 4 + flippedY * 2 + flippedX];
  const missing = 1 - visibleShare(placement);
  const adjustments: Adjustment[] = [];
  if ((transposed + flippedY + flippedX) % 2 === 1) adjustments.push({ kind: 'mirrored' });
  if (degrees !== 0) adjustments.push({ kind: 'turned', degrees });
  // Rounding must not bring a crop back under the limit.
  const least = 100 * missing > MAX_MISSING_PERCENT ? MAX_MISSING_PERCENT + 1 : 1;
  if (missing >= MIN_CROP)
    adjustments.push({ kind: 'cropped', missingPercent: Math.max(least, Math.round(100 * missing)) });
  return adjustments;
}

/** By what factor, 1 or more, the picture's proportions differ from the signed ones. */
export function stretchOf(picture: Size, signed: Size, { frame, orientation }: Placement): number {
  const seen = (picture.width * frame.width) / (picture.height * frame.height);
  const ratio = (orientation.transposed ? 1 / seen : seen) / (signed.width / signed.height);
  return Math.max(ratio, 1 / ratio);
}
