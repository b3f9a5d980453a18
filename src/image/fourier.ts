/** The two-dimensional discrete Fourier transform. */
import { withKernels, type Heap, type HeapPlane, type Kernels } from '../kernels/run.ts';
import type { Plane } from './pixels.ts';

export interface ComplexPlane {
  real: Plane;
  imaginary: Plane;
}

interface Tables {
  turns: Float32Array;
  order: Int32Array;
}

const tables = new Map<number, Tables>();

function tablesFor(size: number): Tables {
  const known = tables.get(size);
  if (known) return known;
  const made = { turns: new Float32Array(size), order: new Int32Array(size) };
  for (let index = 0; index < size; index++) {
    made.turns[index] = (index % 2 ? Math.sin : Math.cos)((-2 * Math.PI * (index >> 1)) / size);
    made.order[index] = (made.order[index >> 1] >> 1) | (index % 2 ? size >> 1 : 0);
  }
  tables.set(size, made);
  return made;
}

/** Transforms `lines` rows and writes them as columns, so that two calls cover both axes. An address of 0 holds zeros. */
function transformRows(
  { transformLines }: Kernels,
  heap: Heap,
  [real, imaginary]: number[],
  length: number,
  lines: number,
  size: number,
  kept: number,
): number[] {
  const table = tablesFor(size);
  const [turns, order, work] = [heap.put(table.turns), heap.put(table.order), heap.reserve(32 * size)];
  const [toReal, toImaginary] = [0, 1].map(() => heap.reserve(4 * lines * kept));
  // The last group reads up to three rows past the source, so memory must reach that far.
  heap.reserve(12 * length);
  // Backwards, as a last group of under four lines runs over into the first.
  for (let line = (lines - 1) & ~3; line >= 0; line -= 4) {
    const [from, to] = [4 * line * length, 4 * line];
    const source = [real + from, imaginary && imaginary + from, length] as const;
    transformLines(...source, size, turns, order, work, kept, toReal + to, toImaginary + to, 4 * lines);
  }
  return [toReal, toImaginary];
}

/** `fourierTransform` within a job. */
export function transformIn(
  kernels: Kernels,
  heap: Heap,
  [real, imaginary]: [HeapPlane, HeapPlane?],
  width: number,
  height: number,
  columns: number,
): HeapPlane[] {
  if (width & (width - 1) || height & (height - 1) || real.width > width || real.height > height || columns > width) {
    throw new RangeError(`A ${real.width}x${real.height} plane has no transform of ${width}x${height}.`);
  }
  const parts = [real.address, imaginary?.address ?? 0];
  const across = transformRows(kernels, heap, parts, real.width, real.height, width, columns);
  const both = transformRows(kernels, heap, across, real.height, columns, height, height);
  return both.map((address) => ({ width: columns, height, address }));
}

/**
 * The sum of value * e^(-2 pi i (u x / width + v y / height)) at column u and row v, with the plane padded by zeros
 * to `width` and `height`, which are powers of two. Only the first `columns` are computed: a real plane needs
 * width / 2 + 1. For the inverse, times width * height, swap the real and imaginary parts before and after.
 */
export function fourierTransform(
  { real, imaginary }: { real: Plane; imaginary?: Plane },
  width: number,
  height: number,
  columns = width,
): ComplexPlane {
  return withKernels((kernels, heap) => {
    const parts: [HeapPlane, HeapPlane?] = [heap.putPlane(real), imaginary && heap.putPlane(imaginary)];
    const [re, im] = transformIn(kernels, heap, parts, width, height, columns).map(heap.takePlane);
    return { real: re, imaginary: im };
  });
}
