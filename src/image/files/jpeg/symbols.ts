/** Quantises strips of blocks into the symbols of ITU-T T.81, annex F.1.2, and counts or writes them. */
import { withKernels, type Heap, type Kernels } from '../../../kernels/run.ts';
import { BLOCK, ZIGZAG, type Layout } from './blocks.ts';
import { codesOf, type HuffmanTable } from './huffman.ts';
import type { Steps } from './quantisation.ts';

/** A code and the bits after it take up to 27 bits, and stuffing may double that. */
const MAX_TOKEN_BYTES = 7;

/** Returns a function that takes the strips one after another, and gives the address and the number of each one's tokens. */
function tokeniser(
  kernels: Kernels,
  heap: Heap,
  { unit, units }: Layout,
  steps: Steps,
): (strip: Float32Array) => [number, number] {
  const count = units * unit.length;
  const reciprocals = Float32Array.from(steps.flatMap((table) => Array.from(table, (step) => 1 / step)));
  const [components, scales, zigzag] = [Uint8Array.from(unit), reciprocals, ZIGZAG].map(heap.put);
  const [blocks, tokens, previous] = [heap.reserve(4 * BLOCK * count), heap.reserve(4 * BLOCK * count), heap.zeros(12)];
  return (strip) => {
    heap.write(blocks, strip);
    return [tokens, kernels.tokeniseBlocks(blocks, count, components, unit.length, scales, zigzag, previous, tokens)];
  };
}

/** For each code (DC and AC of luma, then of chroma), how often each symbol occurs. */
export function countSymbols(strips: Float32Array[], layout: Layout, steps: Steps): Float64Array[] {
  return withKernels((kernels, heap) => {
    const [tokenise, counts] = [tokeniser(kernels, heap, layout, steps), heap.zeros(4 * 4 * 256)];
    for (const strip of strips) kernels.countTokens(...tokenise(strip), counts);
    const all = new Int32Array(heap.bytes(counts, 4 * 4 * 256).slice().buffer);
    return Array.from({ length: 2 * steps.length }, (_, code) =>
      Float64Array.from(all.subarray(256 * code, 256 * (code + 1))),
    );
  });
}

/** The scan's bytes, in pieces. The last byte is padded with ones. */
export function writeScan(
  stripAt: (index: number) => Float32Array,
  layout: Layout,
  steps: Steps,
  tables: HuffmanTable[],
): Uint8Array[] {
  const codes = new Uint32Array(4 * 256);
  tables.forEach((table, code) => {
    for (const [symbol, word, bits] of codesOf(table)) codes[256 * code + symbol] = 256 * word + bits;
  });
  return withKernels((kernels, heap) => {
    const [tokenise, words, state] = [tokeniser(kernels, heap, layout, steps), heap.put(codes), heap.zeros(8)];
    const bytes = heap.reserve(MAX_TOKEN_BYTES * BLOCK * layout.units * layout.unit.length);
    const pieces = Array.from({ length: layout.strips }, (_, index) =>
      heap.bytes(bytes, kernels.writeTokens(...tokenise(stripAt(index)), words, state, bytes)).slice(),
    );
    const [pending, , , , held] = heap.bytes(state, 5);
    const last = ((pending << (8 - held)) | (0xff >> held)) & 0xff;
    return held === 0 ? pieces : [...pieces, Uint8Array.from(last === 0xff ? [last, 0] : [last])];
  });
}
