/** Recovers the signed thumbnail from a copy's cells, by ordered statistics decoding. The hash has the last word. */
import { cheapestMoves, quantise, type Codebook } from './bins.ts';
import { bitOf, columnBetween, createSpan, PARITY_BITS, syndromeOf, withFlips, type Reduced } from './parity.ts';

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

/** Equal rests have equal keys, and the key of a sum is the sum of the keys. */
function keyOf({ rest }: Reduced): number {
  return rest.reduce((key, bits) => ((key << 5) | (key >>> 27)) ^ bits, 0);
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

  type Extra = Reduced & { column: number };
  const repaired = (...extras: Extra[]): Uint8Array | undefined => {
    const odd = (at: number): number => extras.reduce((bit, { sum }) => bit ^ bitOf(sum, at), bitOf(target.sum, at));
    return withFlips(seen, [...span.columns.filter((_, at) => odd(at)), ...extras.map(({ column }) => column)]);
  };
  const wanted = keyOf(target);
  if (wanted === 0) yield repaired();
  const earlier = new Map<number, Extra>();
  for (const column of columns.slice(SOLVED)) {
    const extra = { ...span.reduceColumn(column), column };
    const key = keyOf(extra);
    if (key === wanted) yield repaired(extra);
    const partner = earlier.get(key ^ wanted);
    if (partner) yield repaired(partner, extra);
    earlier.set(key, extra);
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
