/**
 * A random linear code over the bins' numbers. Its parity need not travel: the sealer puts cells that lie near an edge
 * on whichever side makes the syndrome come out as wanted (wet paper coding). The first rows of the syndrome are
 * then 0, which lets a verifier repair a copy's least sure cells, and the others carry the ceilings. Where moving
 * cells would show, as in a sky, the seal carries a correction for some rows instead.
 */
import { CELLS } from './layout.ts';

export const PARITY_BITS = 256;
/** Of a whole syndrome, in 32-bit words. */
export const WORDS = 13;
/** The code sees a bin's number modulo 16, as a Gray code, so that a move to the next bin changes one bit. */
export const GRAY_BITS = 4;

export function grayOf(bin: number): number {
  return (bin & 15) ^ ((bin & 15) >> 1);
}

/** The bin with this Gray code that is nearest to `near`. */
export function binWith(gray: number, near: number): number {
  const residue = gray ^ (gray >> 1) ^ (gray >> 2) ^ (gray >> 3);
  return near + ((residue - near + 8) & 15) - 8;
}

/** The column of the one bit in which two neighbouring bins differ. */
export function columnBetween(cell: number, from: number, to: number): number {
  return cell * GRAY_BITS + 31 - Math.clz32(grayOf(from) ^ grayOf(to));
}

/** MurmurHash3's finaliser. The format's xorshift would not do: it is linear, and 32 of its words span all others. */
function mix(index: number): number {
  let word = Math.imul(index ^ (index >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

function addColumn(vector: Int32Array, column: number, words: number): void {
  for (let word = 0; word < words; word++) vector[word] ^= mix(column * WORDS + word + 1);
}

/** Row `r` is bit `r % 32`, from the lowest, of word `r >> 5`. `carried` corrects the first rows, eight a byte. */
export function syndromeOf(bins: Uint8Array, carried: Uint8Array = new Uint8Array()): Int32Array {
  const syndrome = new Int32Array(WORDS);
  carried.forEach((byte, at) => (syndrome[at >> 2] |= byte << (8 * (at & 3))));
  for (let cell = 0; cell < CELLS; cell++) {
    const gray = grayOf(bins[cell]);
    for (let bit = 0; bit < GRAY_BITS; bit++) if ((gray >> bit) & 1) addColumn(syndrome, cell * GRAY_BITS + bit, WORDS);
  }
  return syndrome;
}

export function bitOf(vector: Int32Array, row: number): number {
  return (vector[row >> 5] >>> (row & 31)) & 1;
}

/** What a vector is in a span: the sum of some of its columns, and a rest that they cannot make. */
export interface Reduced {
  rest: Int32Array;
  /** One bit for each of the span's `columns`. */
  sum: Int32Array;
}

export interface Span {
  /** Those that were independent of the ones before. */
  columns: number[];
  add(column: number): void;
  reduce(syndrome: Int32Array): Reduced;
  reduceColumn(column: number): Reduced;
  /** Gives `keyOf` each column's rest in the span as it stands, far sooner than `reduceColumn` would. */
  columnKeys(): (column: number) => number;
}

/** Equal rests have equal keys, and the key of a sum is the sum of the keys. */
export function keyOf(rest: Int32Array): number {
  return rest.reduce((key, bits) => ((key << 5) | (key >>> 27)) ^ bits, 0);
}

/** The sum of the keys of a vector's rows, by a table for each of its bytes. */
function keyTables(rowKeys: Int32Array): Int32Array {
  const tables = new Int32Array(32 * rowKeys.length);
  for (let at = 0; at < tables.length; at++) {
    const lowest = at & -at & 255;
    if (lowest) tables[at] = tables[at - lowest] ^ rowKeys[8 * (at >> 8) + 31 - Math.clz32(lowest)];
  }
  return tables;
}

/** Gaussian elimination over GF(2), a column at a time, on the rows from `first` up to `rows`. */
export function createSpan(rows: number, first = 0): Span {
  const words = Math.ceil(rows / 32);
  const basis: { pivot: number; vector: Int32Array }[] = [];
  const columns: number[] = [];

  /** The rest and the sum lie in one array, so that one loop adds both. */
  function eliminate(fill: (vector: Int32Array) => void): Int32Array {
    const vector = new Int32Array(2 * words);
    fill(vector);
    vector[words - 1] &= -1 >>> (32 * words - rows);
    vector.fill(0, 0, first >> 5);
    if (first & 31) vector[first >> 5] &= -1 << (first & 31);
    for (const { pivot, vector: other } of basis) {
      if (bitOf(vector, pivot)) for (let word = 0; word < vector.length; word++) vector[word] ^= other[word];
    }
    return vector;
  }
  const split = (vector: Int32Array): Reduced => ({ rest: vector.subarray(0, words), sum: vector.subarray(words) });

  /** A key is linear, so the eliminations can be applied to the rows' keys instead, from the last to the first. */
  function columnKeys(): (column: number) => number {
    const rowKeys = new Int32Array(32 * words);
    for (let row = first; row < rows; row++) rowKeys[row] = 1 << ((row + 5 * (words - 1 - (row >> 5))) & 31);
    for (const { pivot, vector } of basis.toReversed()) {
      let key = 0;
      for (let word = 0; word < words; word++) {
        for (let bits = vector[word]; bits !== 0; bits &= bits - 1)
          key ^= rowKeys[32 * word + 31 - Math.clz32(bits & -bits)];
      }
      rowKeys[pivot] ^= key;
    }
    const tables = keyTables(rowKeys);
    return (column) => {
      let key = 0;
      for (let word = 0; word < words; word++) {
        const bits = mix(column * WORDS + word + 1);
        for (let byte = 0; byte < 4; byte++) key ^= tables[256 * (4 * word + byte) + ((bits >>> (8 * byte)) & 255)];
      }
      return key;
    };
  }

  return {
    columns,
    columnKeys,
    add(column) {
      const vector = eliminate((empty) => addColumn(empty, column, words));
      const word = vector.findIndex((bits) => bits !== 0);
      if (word < 0 || word >= words) return;
      vector[words + (columns.length >> 5)] |= 1 << (columns.length & 31);
      basis.push({ pivot: 32 * word + 31 - Math.clz32(vector[word]), vector });
      columns.push(column);
    },
    reduce: (syndrome) => split(eliminate((empty) => empty.set(syndrome.subarray(0, words)))),
    reduceColumn: (column) => split(eliminate((empty) => addColumn(empty, column, words))),
  };
}

/** The bins with the Gray bits of these columns changed. `undefined` if that takes one below 0. */
export function withFlips(bins: Uint8Array, columns: number[]): Uint8Array | undefined {
  const grays = new Map<number, number>();
  for (const column of columns) {
    const cell = Math.floor(column / GRAY_BITS);
    grays.set(cell, (grays.get(cell) ?? grayOf(bins[cell])) ^ (1 << (column % GRAY_BITS)));
  }
  const flipped = bins.slice();
  for (const [cell, gray] of grays) {
    const bin = binWith(gray, bins[cell]);
    if (bin < 0) return undefined;
    flipped[cell] = bin;
  }
  return flipped;
}
