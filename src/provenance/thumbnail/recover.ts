/** Recovers the signed thumbnail from a copy's cells, by ordered statistics decoding. The hash has the last word. */
import { cheapestMoves, quantise, type Codebook } from './bins.ts';
import { bitOf, columnBetween, createSpan, keyOf, PARITY_BITS, syndromeOf, withFlips } from './parity.ts';

/** The least sure cells are solved for. The parity that is left over points to one or two more among the next. */
const [SOLVED, SEARCHED] = [PARITY_BITS - 24, 1400];
/** By chance, one pair in twenty searches fits the spare parity. */
const MAX_CANDIDATES = 4;

export interface Doubt {
  /** By cell: the error to expect. */
  noise: Float32Array;
  /** Columns to solve for before all others, where an edit is suspected. */
  erased?: number[];
}

function* candidates(
  { quantiser, carried }: Codebook,
  values: Float32Array,
  { noise, erased = [] }: Doubt,
): Generator<Uint8Array | undefined> {
  const seen = quantise(quantiser, values);
  const syndrome = syndromeOf(seen, carried);
  if (syndrome.subarray(0, PARITY_BITS / 32).every((bits) => bits === 0)) yield seen;

  const moves = cheapestMoves(quantiser, values, seen, SOLVED + SEARCHED, (cell, distance) => distance / noise[cell]);
  const columns = [...new Set([...erased, ...moves.map(({ cell, bin }) => columnBetween(cell, seen[cell], bin))])];
  const span = createSpan(PARITY_BITS);
  for (const column of columns.slice(0, SOLVED)) span.add(column);
  const target = span.reduce(syndrome);

  const repaired = (...extras: number[]): Uint8Array | undefined => {
    const sums = [target, ...extras.map(span.reduceColumn)].map(({ sum }) => sum);
    const odd = (at: number): number => sums.reduce((bit, sum) => bit ^ bitOf(sum, at), 0);
    return withFlips(seen, [...span.columns.filter((_, at) => odd(at)), ...extras]);
  };
  const wanted = keyOf(target.rest);
  if (wanted === 0) yield repaired();
  const keyOfColumn = span.columnKeys();
  const earlier = new Map<number, number>();
  for (const column of columns.slice(SOLVED)) {
    const key = keyOfColumn(column);
    if (key === wanted) yield repaired(column);
    const partner = earlier.get(key ^ wanted);
    if (partner !== undefined) yield repaired(partner, column);
    earlier.set(key, column);
  }
}

export function recoverBins(
  codebook: Codebook,
  values: Float32Array,
  doubt: Doubt,
  isSigned: (bins: Uint8Array) => boolean,
): Uint8Array | undefined {
  let tried = 0;
  for (const bins of candidates(codebook, values, doubt)) {
    if (bins && isSigned(bins)) return bins;
    if (++tried === MAX_CANDIDATES) break;
  }
  return undefined;
}
