/**
 * The hot loops, in AssemblyScript with WebAssembly SIMD. `npm run build:kernels` compiles them into src/kernels.
 *
 * A `usize` is an address. A kernel keeps no state, and may read and write up to 64 bytes past the end of a buffer.
 */
export { addCellRows, sumCells } from './cells';
export { convolve, transformFilters } from './convolution';
export { addBands, compressBands, haarPicture, haarSecret, hideBands, revealBands } from './coupling';
export { transformLines } from './fourier';
export { countTokens, halveRow, tokeniseBlocks, transformBlocks, writeTokens } from './jpeg';
export { agreementAt, fitAt, lossAt } from './lattice';
export { addChange, addMixedRow, averageBoxes, isOpaque, squaredError } from './pixels';
export { averageDown, filterDown, largestGap, raise, transpose } from './planes';
export { addPixelBoxes, filterPixels, packPixels } from './resize';
export { addPicked, evenOut, foldPower, highestSum, mixDifferences, powerOf, turnCouples, whiten } from './template';
export { turboPass } from './turbo';
export { warpRows } from './warp';

/** The first address that is free for buffers. */
export function heapStart(): usize {
  return __heap_base;
}
