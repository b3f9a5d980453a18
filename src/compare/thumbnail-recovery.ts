/** The bounded search for the signed thumbnail in a copy. Only bins that have the signed hash come out of it. */
import { equalBytes } from '@noble/curves/utils.js';
import type { Pixels } from '../image/pixels.ts';
import { headerOf, type Statement } from '../provenance/statement.ts';
import { quantise, quantiserOf, type Quantiser, type SignedBins } from '../provenance/thumbnail/bins.ts';
import { hashBins, type Commitment } from '../provenance/thumbnail/commitment.ts';
import { driftOf, type Drift } from '../provenance/thumbnail/drift.ts';
import { CELLS, CENTRES_X, CENTRES_Y, LUMA_CELLS, THUMBNAIL_SIZE } from '../provenance/thumbnail/layout.ts';
import { measureThumbnail, type Measurement } from '../provenance/thumbnail/measure.ts';
import { columnBetween, GRAY_BITS } from '../provenance/thumbnail/parity.ts';
import { recoverBins, type Doubt } from '../provenance/thumbnail/recover.ts';
import { range } from '../watermark/code/sequence.ts';
import type { Placement } from '../watermark/sync/placement.ts';
import { correctionsOf, type Corrected } from './thumbnail-fit.ts';

/** A cell's error in grey levels after JPEG 50, on the training photos, and the share of a drift that stays in doubt. */
const NOISE = { floor: 0.33, drift: 0.5 };
/** How much of the drift one JPEG causes, and three in a row. */
const DRIFTS = [0.3, 0.8];
/** In a copy, clipping has already happened. */
const CLIPPING_REACH = 2;
/** In luma cells around a suspected edit: wholly unknown, of unknown colour, and unsure. */
const SUSPECT = { erased: 3.2, colour: 3.4, unsure: 5, noise: 3 };

/** A place in shares of the sealed picture. */
export interface Spot {
  x: number;
  y: number;
}

/** `values` are the copy's cells, corrected only for what moved them all. */
export interface Recovered extends SignedBins, Corrected {
  measured: Measurement;
  /** Measured at first use, as a good copy needs none. */
  drift: () => Drift;
}

function doubtAround(spot: Spot, quantiser: Quantiser, values: Float32Array, noise: Float32Array): Doubt {
  const away = (cell: number): number =>
    THUMBNAIL_SIZE * Math.hypot(CENTRES_X[cell] - spot.x, CENTRES_Y[cell] - spot.y);
  const bins = quantise(quantiser, values);
  const erased = range(CELLS).flatMap((cell) => {
    if (cell < LUMA_CELLS) return away(cell) < SUSPECT.erased ? range(GRAY_BITS, cell * GRAY_BITS) : [];
    return away(cell) < SUSPECT.colour ? [-1, 1].map((step) => columnBetween(cell, bins[cell], bins[cell] + step)) : [];
  });
  return { erased, noise: noise.map((value, cell) => (away(cell) < SUSPECT.unsure ? SUSPECT.noise : value)) };
}

/** Each way in which the thumbnail comes back, the cheapest first. `suspects` are places that may have been edited. */
export function* recoveries(
  pixels: Pixels,
  placement: Placement,
  statement: Statement,
  { widths, hash }: Commitment,
  suspects: () => Spot[],
): Generator<Recovered> {
  const quantiser = quantiserOf(widths, statement.outline.texture);
  const measured = measureThumbnail(pixels, placement);
  const salt = headerOf(statement);
  let drifting: Drift | undefined;
  const drift = (): Drift => (drifting ??= driftOf(pixels, placement, CLIPPING_REACH));
  const noiseWith = (share: number): Float32Array =>
    drift().drift.map((by) => NOISE.floor + NOISE.drift * share * Math.abs(by));
  const undrifted = (values: Float32Array, share: number): Float32Array => {
    const by = drift().drift;
    return values.map((value, cell) => value - share * by[cell]);
  };

  let bins: Uint8Array | undefined;
  const recover = (values: Float32Array, doubt: Doubt): Uint8Array | undefined =>
    (bins ??= recoverBins(quantiser, values, doubt, (found) => equalBytes(hashBins(salt, found), hash)));
  function* attempt(corrected: Corrected): Generator<Recovered> {
    const { values } = corrected;
    recover(values, { noise: new Float32Array(CELLS).fill(NOISE.floor) });
    for (const share of DRIFTS) if (!bins) recover(undrifted(values, share), { noise: noiseWith(share) });
    if (bins) yield { quantiser, bins, measured, drift, ...corrected };
  }

  const asIs = { values: measured.values, gain: 1 };
  yield* attempt(asIs);
  for (const corrected of correctionsOf(measured, quantiser, statement.outline.luma)) yield* attempt(corrected);
  if (bins) return;
  const values = undrifted(asIs.values, DRIFTS[0]);
  for (const spot of suspects()) {
    const found = recover(values, doubtAround(spot, quantiser, values, noiseWith(DRIFTS[0])));
    if (found) return yield { quantiser, bins: found, measured, drift, ...asIs };
  }
}
