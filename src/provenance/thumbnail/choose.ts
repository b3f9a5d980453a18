/** The sealer's choice of a thumbnail: the bins nearest to the picture's that have the wanted syndrome. */
import { channelOf } from '../../image/channel.ts';
import type { Pixels, Plane } from '../../image/pixels.ts';
import { pool } from '../../image/pool.ts';
import { textureOf } from '../../watermark/inn/working.ts';
import { AS_SEALED } from '../../watermark/sync/placement.ts';
import { cheapestMoves, quantise, quantiserOf, type BinWidths, type SignedBins } from './bins.ts';
import { edgesOf, offeredCeilings } from './ceilings.ts';
import { driftOf } from './drift.ts';
import { LUMA_CELLS, sampleUnder, THUMBNAIL_SIZE } from './layout.ts';
import { measureThumbnail } from './measure.ts';
import { bitOf, columnBetween, createSpan, PARITY_BITS, syndromeOf, withFlips, WORDS, type Span } from './parity.ts';

/** Bins grow with the root mean square drift, as wider ones need fewer nudges. They also prove less, hence `most`. */
const WIDTHS = { luma: { least: 5, drifts: 3, most: 14 }, colour: { least: 11, drifts: 3, most: 19 } };
/** Levels this near black or white may be clipped by a later codec. */
const CLIPPING_REACH = 16;
/** A region gets its ceiling if it stays under it with this much gain and addition: the watermark, and ringing. */
const HEADROOM = { gain: 1.25, added: 8 };
/** Moves beyond those that the syndrome needs, which are tried for a cheaper solution. */
const SPARE_MOVES = 400;
/** How many times more a change costs in a flat area than in a textured one. */
const EXPOSURE = 10;
/** The dearest move that the syndrome should need: a fifth of a grey level in a sky, or two in texture. */
const FAIR_COST = 2;

export interface ChosenThumbnail extends SignedBins {
  widths: BinWidths;
  /** By cell: which way a codec is likely to move it. */
  drift: Float32Array;
}

function widthsFor(drift: Float32Array): BinWidths {
  const wide = ({ least, drifts, most }: typeof WIDTHS.luma, cells: Float32Array): number => {
    const rms = Math.sqrt(cells.reduce((sum, value) => sum + value * value, 0) / cells.length);
    return Math.min(most, Math.round(least + drifts * rms));
  };
  return {
    luma: wide(WIDTHS.luma, drift.subarray(0, LUMA_CELLS)),
    colour: wide(WIDTHS.colour, drift.subarray(LUMA_CELLS)),
  };
}

/** The columns to flip: those of the span that make `wanted`, traded against `spare` ones while that is cheaper. */
function cheapSolution(span: Span, wanted: Int32Array, costs: Map<number, number>): number[] {
  const pivotCosts = span.columns.map((column) => costs.get(column) ?? 0);
  const spare = [...costs]
    .filter(([column]) => !span.columns.includes(column))
    .map(([column, cost]) => ({ column, cost, sum: span.reduceColumn(column).sum, used: false }));
  const { sum } = span.reduce(wanted);
  for (let improved = true; improved;) {
    improved = false;
    for (const other of spare) {
      let change = other.used ? -other.cost : other.cost;
      for (let at = 0; at < pivotCosts.length; at++)
        change += bitOf(other.sum, at) * (1 - 2 * bitOf(sum, at)) * pivotCosts[at];
      if (change > -1e-6) continue;
      other.sum.forEach((bits, word) => (sum[word] ^= bits));
      other.used = !other.used;
      improved = true;
    }
  }
  return [
    ...span.columns.filter((_, at) => bitOf(sum, at)),
    ...spare.filter(({ used }) => used).map(({ column }) => column),
  ];
}

export interface ThumbnailPlan {
  /** Bytes of correction with which no move would cost more than is fair. */
  wantedBytes: number;
  choose(carriedBytes: number): ChosenThumbnail;
}

/** The same pixels and outline always give the same thumbnail, which is how `embed` finds the one that `sign` chose. */
export function planThumbnail(pixels: Pixels, texture: Plane): ThumbnailPlan {
  const measured = measureThumbnail(pixels);
  const { drift } = driftOf(pixels, AS_SEALED, CLIPPING_REACH);
  const widths = widthsFor(drift);
  const quantiser = quantiserOf(widths, texture);
  const nearest = quantise(quantiser, measured.values);

  const target = new Int32Array(WORDS);
  const [edges, offered] = [edgesOf(channelOf(pixels), measured).data, offeredCeilings(texture)];
  offered.forEach(({ region, height }, index) => {
    const row = PARITY_BITS + index;
    if (HEADROOM.gain * edges[region] + HEADROOM.added <= height) target[row >> 5] |= 1 << (row & 31);
  });

  // Crossing an edge adds distance times margin to the squared change, and a colour cell has four times the area.
  const masking = pool(textureOf(measured.fine[0]), THUMBNAIL_SIZE);
  const rows = PARITY_BITS + offered.length;
  const moves = cheapestMoves(quantiser, measured.values, nearest, rows + SPARE_MOVES, (cell, distance) => {
    const exposure = 1 + (EXPOSURE - 1) / (1 + sampleUnder(masking, cell) ** 2 / 4);
    return distance * (1 + Math.abs(drift[cell])) * exposure * (cell < LUMA_CELLS ? 1 : 4);
  });
  const costs = new Map(moves.map(({ cell, bin, cost }) => [columnBetween(cell, nearest[cell], bin), cost]));
  const missing = (bins: Uint8Array): Int32Array => syndromeOf(bins).map((word, at) => word ^ target[at]);

  function choose(carriedBytes: number): ChosenThumbnail {
    const first = Math.min(rows, 8 * carriedBytes);
    const span = createSpan(rows, first);
    for (const column of costs.keys()) if (span.columns.length < rows - first) span.add(column);
    const bins = withFlips(nearest, cheapSolution(span, missing(nearest), costs)) ?? nearest;
    const left = missing(bins);
    const carried = new Uint8Array(carriedBytes).map((_, at) => left[at >> 2] >>> (8 * (at & 3)));
    return { widths, quantiser, drift, bins, carried };
  }
  const fair = moves.filter(({ cost }) => cost <= FAIR_COST).length;
  return { wantedBytes: Math.max(0, Math.ceil((rows - fair) / 8)), choose };
}
