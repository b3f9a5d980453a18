/** The bounded search for the signed thumbnail in a copy. Only bins that have the signed hash come out of it. */
import { equalBytes } from '@noble/curves/utils.js';
import { boxBlur } from '../image/blur.ts';
import type { Pixels } from '../image/pixels.ts';
import { headerOf, type Statement } from '../provenance/statement.ts';
import {
  lowerEdge,
  quantise,
  quantiserOf,
  upperEdge,
  type Quantiser,
  type SignedBins,
} from '../provenance/thumbnail/bins.ts';
import { hashBins, type Commitment } from '../provenance/thumbnail/commitment.ts';
import { driftOf, type Drift } from '../provenance/thumbnail/drift.ts';
import {
  CELLS,
  CENTRES_X,
  CENTRES_Y,
  joinPlanes,
  LUMA_CELLS,
  planesOf,
  THUMBNAIL_SIZE,
} from '../provenance/thumbnail/layout.ts';
import { measureThumbnail, type Measurement } from '../provenance/thumbnail/measure.ts';
import { columnBetween, GRAY_BITS } from '../provenance/thumbnail/parity.ts';
import { recoverBins, type Doubt } from '../provenance/thumbnail/recover.ts';
import { range } from '../watermark/code/sequence.ts';
import type { Placement } from '../watermark/sync/placement.ts';
import { hiddenLevels, unknownColumns } from './thumbnail-corners.ts';
import { correctionsOf, type Corrected } from './thumbnail-fit.ts';

/** A cell's error in grey levels after JPEG 50, on the training photos, and the share of a drift that stays in doubt. */
const NOISE = { floor: 0.33, drift: 0.5 };
/** Tried in turn: the share of the drift that one JPEG causes, or several, and the weight of crowded edges. */
const GUESSES = [
  { share: 0.3, crowding: 0 },
  { share: 0.8, crowding: 0 },
  { share: 0.3, crowding: 3 },
  { share: 1.15, crowding: 2 },
  { share: 0.8, crowding: 6 },
];
/** In grey levels. The sealer leaves no cell this near an edge. */
const GAP = 0.5;
/** The share of what a round corner may hide that its fill is typically off by. */
const HIDDEN_NOISE = 0.15;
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
  /** By cell: the grey levels that round corners may hide. */
  hidden?: Float32Array;
}

/** By cell, how many of its neighbours lie on an edge. A codec moves a flat area's cells together, so it is in doubt too. */
function crowdingOf(quantiser: Quantiser, values: Float32Array): Float32Array {
  const bins = quantise(quantiser, values);
  const onEdge = values.map((value, cell) => {
    const distance = Math.min(
      value - lowerEdge(quantiser, cell, bins[cell]),
      upperEdge(quantiser, cell, bins[cell]) - value,
    );
    return Math.max(0, 1 - distance / GAP);
  });
  return joinPlanes(planesOf(onEdge).map((plane) => boxBlur(plane, 2)));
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
  { widths, hash, carried }: Commitment,
  suspects: () => Spot[],
): Generator<Recovered> {
  const quantiser = quantiserOf(widths, statement.outline.texture);
  const measured = measureThumbnail(pixels, placement);
  const salt = headerOf(statement);
  const hidden = hiddenLevels(placement);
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
    (bins ??= recoverBins({ quantiser, carried }, values, doubt, (found) => equalBytes(hashBins(salt, found), hash)));
  function* attempt(corrected: Corrected): Generator<Recovered> {
    const { values } = corrected;
    recover(values, { noise: new Float32Array(CELLS).fill(NOISE.floor) });
    for (const { share, crowding } of GUESSES) {
      if (bins) break;
      const guessed = undrifted(values, share);
      const crowded = crowding > 0 ? crowdingOf(quantiser, guessed) : undefined;
      recover(guessed, { noise: noiseWith(share).map((noise, cell) => noise + crowding * (crowded?.[cell] ?? 0)) });
    }
    for (const { share } of GUESSES.slice(0, 2)) {
      if (bins || !hidden) break;
      const noise = noiseWith(share).map((value, cell) => value + HIDDEN_NOISE * hidden[cell]);
      recover(undrifted(values, share), { noise, erased: unknownColumns(hidden) });
    }
    if (bins) yield { quantiser, carried, bins, measured, drift, hidden, ...corrected };
  }

  const asIs = { values: measured.values, gain: 1 };
  yield* attempt(asIs);
  for (const corrected of correctionsOf(measured, quantiser, statement.outline.luma)) yield* attempt(corrected);
  if (bins) return;
  const values = undrifted(asIs.values, GUESSES[0].share);
  for (const spot of suspects()) {
    const found = recover(values, doubtAround(spot, quantiser, values, noiseWith(GUESSES[0].share)));
    if (found) return yield { quantiser, carried, bins: found, measured, drift, hidden, ...asIs };
  }
}
