/** Pixels to JPEG's blocks of DCT coefficients (ITU-T T.81, annex A; colour as in T.871), a strip at a time. */
import { withKernels, type Heap, type HeapPlane, type Kernels } from '../../../kernels/run.ts';
import type { Pixels } from '../../pixels.ts';

export const BLOCK = 64;

/** For each place in a block's coded order, the coefficient's place row by row. */
export const ZIGZAG = Uint8Array.from({ length: BLOCK }, (_, at) => at).sort((a, b) => {
  const [diagonal, other] = [a, b].map((at) => (at >> 3) + (at & 7));
  return diagonal - other || (diagonal & 1 ? a - b : b - a);
});

/** How many pixels across and down share one sample of colour. */
export type Subsampling = readonly [across: 1 | 2, down: 1 | 2];

export interface Layout {
  subsampling: Subsampling;
  /** The component of each block in a minimum coded unit (MCU): 0 for luma, 1 and 2 for chroma. */
  unit: readonly number[];
  /** MCUs in a strip, and strips in the picture. */
  units: number;
  strips: number;
}

export function layoutOf({ width, height }: Pixels, colour: Subsampling | 'grey'): Layout {
  const subsampling: Subsampling = colour === 'grey' ? [1, 1] : colour;
  const [across, down] = subsampling;
  const unit = [...Array<number>(across * down).fill(0), ...(colour === 'grey' ? [] : [1, 2])];
  return { subsampling, unit, units: Math.ceil(width / (8 * across)), strips: Math.ceil(height / (8 * down)) };
}

/** The weights of red, green and blue in each component, and its offset. */
const COMPONENTS = [
  [0.299, 0.587, 0.114, -128],
  [-0.168736, -0.331264, 0.5, 0],
  [0.5, -0.418688, -0.081312, 0],
];

/**
 * Decoders double chroma with the weights 3/4 and 1/4. These four taps undo that exactly, so a subsampled source
 * gives back its own samples, where a plain mean would blur them once more.
 */
const HALVING = Float32Array.of(-0.25, 0.75, 0.75, -0.25);

/** One row of MCUs as blocks in coded order, each with its coefficients row by row. */
export function transformStrip(pixels: Pixels, { subsampling, unit, units }: Layout, strip: number): Float32Array {
  const [across, down] = subsampling;
  const [width, top] = [8 * across * units, 8 * down * strip];
  return withKernels((kernels, heap) => {
    const rows = (component: number, first: number, count: number): HeapPlane =>
      rowsOf(kernels, heap, pixels, component, width, first, count);
    const planes = [rows(0, top, 8 * down)];
    for (const component of unit.filter(Boolean)) {
      const tall = down === 1 ? rows(component, top, 8) : halveDown(kernels, heap, rows(component, top - 1, 18));
      planes.push(across === 1 ? tall : halveAcross(kernels, heap, tall));
    }

    const blocks = heap.reservePlane(BLOCK * unit.length, units);
    unit.forEach((component, index) => {
      const { address, width: stride } = planes[component];
      const corner = component === 0 ? 8 * (Math.floor(index / across) * stride + (index % across)) : 0;
      const to = blocks.address + 4 * BLOCK * index;
      kernels.transformBlocks(address + 4 * corner, 4 * stride, (4 * stride) / units, units, to, 4 * blocks.width);
    });
    return heap.takePlane(blocks).data;
  });
}

/** Rows of one component. The picture's edges are repeated beyond it. */
function rowsOf(
  kernels: Kernels,
  heap: Heap,
  pixels: Pixels,
  component: number,
  width: number,
  top: number,
  count: number,
): HeapPlane {
  const [red, green, blue, offset] = COMPONENTS[component];
  const pitch = 4 * pixels.width;
  const [line, offsets, rows] = [heap.reserve(pitch), heap.reserve(4 * width), heap.reservePlane(width, count)];
  heap.floats(offsets, width).fill(offset);
  const samples = heap.floats(rows.address, width * count);
  for (let row = 0; row < count; row++) {
    const from = pitch * Math.min(pixels.height - 1, Math.max(0, top + row));
    heap.write(line, pixels.data.subarray(from, from + pitch));
    kernels.addMixedRow(line, pixels.width, red, green, blue, offsets, rows.address + 4 * row * width);
    const end = row * width + pixels.width;
    samples.fill(samples[end - 1], end, (row + 1) * width);
  }
  return rows;
}

/** Eight rows from sixteen and one more on each side. */
function halveDown({ filterDown }: Kernels, heap: Heap, { width, address }: HeapPlane): HeapPlane {
  const [halved, taps, first] = [heap.reservePlane(width, 8), heap.put(HALVING), heap.zeros(4)];
  for (let row = 0; row < 8; row++) {
    filterDown(address + 8 * row * width, width, first, taps, HALVING.length, 1, halved.address + 4 * row * width);
  }
  return halved;
}

function halveAcross({ halveRow }: Kernels, heap: Heap, { width, address }: HeapPlane): HeapPlane {
  const halved = heap.reservePlane(width / 2, 8);
  for (let row = 0; row < 8; row++) halveRow(address + 4 * row * width, width, halved.address + 2 * row * width);
  return halved;
}
