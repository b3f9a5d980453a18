/** JPEG's Huffman codes (ITU-T T.81, annexes C and K.2). */

export const MAX_CODE_BITS = 16;

/** A code as a file stores it: how many codes have each length from 1 to 16, then the symbols in that order. */
export interface HuffmanTable {
  lengths: Uint8Array;
  symbols: Uint8Array;
}

/** The shortest code for symbols that occur so many times, by package-merge. A count of 0 gets no code. */
export function fitTable(counts: Float64Array): HuffmanTable {
  // No code may be all ones, so a symbol that is never written takes that place.
  const reserved = { weight: 0, symbols: [counts.length] };
  const leaves = [...counts].flatMap((weight, symbol) => (weight > 0 ? [{ weight, symbols: [symbol] }] : []));
  let items: typeof leaves = [];
  for (let level = 0; level < MAX_CODE_BITS; level++) {
    const packages = Array.from({ length: items.length >> 1 }, (_, pair) => {
      const [first, second] = items.slice(2 * pair, 2 * pair + 2);
      return { weight: first.weight + second.weight, symbols: first.symbols.concat(second.symbols) };
    });
    items = [reserved, ...leaves, ...packages].sort((a, b) => a.weight - b.weight);
  }
  const bits = new Uint8Array(counts.length + 1);
  for (const item of items.slice(0, 2 * leaves.length)) for (const symbol of item.symbols) bits[symbol]++;

  const symbols = Uint8Array.from(leaves, (leaf) => leaf.symbols[0]).sort((a, b) => bits[a] - bits[b] || a - b);
  const lengths = new Uint8Array(MAX_CODE_BITS);
  for (const symbol of symbols) lengths[bits[symbol] - 1]++;
  return { lengths, symbols };
}

/** Each symbol with its code and the code's length. */
export function* codesOf({ lengths, symbols }: HuffmanTable): Generator<[symbol: number, code: number, bits: number]> {
  for (let bits = 1, code = 0, index = 0; bits <= MAX_CODE_BITS; bits++, code <<= 1) {
    for (let left = lengths[bits - 1]; left > 0; left--) yield [symbols[index++], code++, bits];
  }
}
