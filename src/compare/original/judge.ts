/** Decides from a measurement whether a copy is its original, differs from it, or is too degraded to tell. */
import type { Region } from '../../image/pixels.ts';
import { changesIn } from './changes.ts';
import type { Measurement } from './measure.ts';
import { excessOf, SHARPENED } from './tolerance.ts';

/**
 * A window this far past its tolerance is a change. Between that and the tolerance, nothing is proven and nobody is
 * accused. The second figure holds where the model itself is in doubt: in a copy that is degraded, filtered,
 * sharpened or aliased.
 */
const ACCUSING = { usual: 1.3, doubtful: 2 };
/** The smallest detail that must show, as a share of the picture's long side, and how much of it a blur must leave. */
const [DETAIL, MIN_RESPONSE] = [0.02, 0.5];
/** Pixels that such a detail needs. */
const MIN_DETAIL = 4;
/** The share of the picture that may be burnt out or crushed, far past white or black. */
const MAX_LOST = 0.05;

export interface Judgement {
  outcome: 'same' | 'altered' | 'degraded';
  /** In pixels of the file. */
  changes: Region[];
  /** The worst window's error over its tolerance. */
  peak: number;
  /** The noise over the most that leaves edits in plain sight. */
  noise: number;
}

export function judgeMeasurement(measurement: Measurement): Judgement {
  const { bands, box, tone, response, resampler, colourfulness } = measurement;
  const excesses = bands.map((band) => excessOf(band, measurement));
  let peak = 0;
  for (const { data } of excesses.map(({ ratios }) => ratios)) {
    for (let at = 0; at < data.length; at++) peak = Math.max(peak, data[at]);
  }
  const noise = Math.max(...excesses.map((excess) => excess.noise));
  const detail = DETAIL * Math.max(box.width, box.height);
  // Written so that a figure which is not a number proves nothing.
  const clear = noise <= 1 && detail >= MIN_DETAIL && response(detail) >= MIN_RESPONSE && tone.lost <= MAX_LOST;
  const modelled = !colourfulness && resampler !== 'sampled' && response(6) <= SHARPENED;
  const threshold = clear && modelled ? ACCUSING.usual : ACCUSING.doubtful;
  if (peak > threshold) return { outcome: 'altered', changes: changesIn(bands, excesses, box, threshold), peak, noise };
  return { outcome: clear && peak <= 1 ? 'same' : 'degraded', changes: [], peak, noise };
}
