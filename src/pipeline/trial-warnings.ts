/** Tells the signer when a seal will not survive an upload, and what to do about it. */
import type { Pixels } from '../image/pixels.ts';
import type { Warning } from './choose-caption.ts';
import { TRIALS } from './trials.ts';

/** Pixels on the short side below which an upload loses the seal at any strength: two for each of the grid's 96 cells. */
const MIN_SHORT_SIDE = 192;
/** The proportions at which even the smallest trial leaves that many. */
const SAFE_ELONGATION = Math.min(...TRIALS.map(({ longSide }) => longSide)) / MIN_SHORT_SIDE;

type Size = Pick<Pixels, 'width' | 'height'>;

export function trialWarnings(
  { width, height }: Size,
  outcomes: readonly { channel: string; survived: boolean }[],
): Warning[] {
  const lost = TRIALS.filter(({ channel }) => outcomes.some((trial) => trial.channel === channel && !trial.survived));
  if (lost.length === 0) return [];
  const failed =
    lost.length === outcomes.length
      ? 'The seal holds in this file, but survived none of the trial uploads.'
      : `The seal did not survive ${lost.length} of the ${outcomes.length} trial uploads (${lost.map(({ description }) => description).join('; ')}).`;

  const elongation = Math.max(width / height, height / width);
  const [squeezed] = lost.filter(({ longSide }) => longSide / elongation < MIN_SHORT_SIDE);
  if (!squeezed) {
    const advice = 'Try the strong setting, a shorter caption or a larger copy, or share the file itself.';
    return [{ code: 'failed-trials', message: `${failed} ${advice}` }];
  }
  const left = `${Math.round(squeezed.longSide / elongation)} px ${height > width ? 'wide' : 'high'}`;
  const parts = Math.ceil(elongation / SAFE_ELONGATION);
  const message = `${failed} The picture is so long that shrinking it to ${squeezed.longSide} px leaves it ${left}, too little for a seal. Cut it into ${parts} parts and seal each, or share the file itself.`;
  return [{ code: 'long-picture', message }];
}
