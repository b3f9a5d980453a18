/** Arithmetic on planes of one size, sample by sample. Each is many times quicker than `mapPlane` with a closure. */
import { withKernels } from '../kernels/run.ts';
import { createPlane, type Plane } from './pixels.ts';

/** factor * a + offset */
export function scaled({ width, height, data: a }: Plane, factor: number, offset = 0): Plane {
  const data = new Float32Array(a.length);
  for (let at = 0; at < data.length; at++) data[at] = factor * a[at] + offset;
  return { width, height, data };
}

/** a + factor * b */
export function sumOf({ width, height, data: a }: Plane, { data: b }: Plane, factor = 1): Plane {
  const data = new Float32Array(a.length);
  for (let at = 0; at < data.length; at++) data[at] = a[at] + factor * b[at];
  return { width, height, data };
}

export function productOf({ width, height, data: a }: Plane, { data: b }: Plane): Plane {
  const data = new Float32Array(a.length);
  for (let at = 0; at < data.length; at++) data[at] = a[at] * b[at];
  return { width, height, data };
}

export function leastOf({ width, height, data: a }: Plane, { data: b }: Plane): Plane {
  const data = new Float32Array(a.length);
  for (let at = 0; at < data.length; at++) data[at] = a[at] < b[at] ? a[at] : b[at];
  return { width, height, data };
}

export function clamped({ width, height, data: a }: Plane, low: number, high: number): Plane {
  const data = new Float32Array(a.length);
  for (let at = 0; at < data.length; at++) data[at] = a[at] < low ? low : a[at] > high ? high : a[at];
  return { width, height, data };
}

/** 1 where a sample is below `low` or above `high`, and 0 elsewhere. */
export function outside({ width, height, data: a }: Plane, low: number, high = Infinity): Plane {
  const data = new Float32Array(a.length);
  for (let at = 0; at < data.length; at++) data[at] = a[at] < low || a[at] > high ? 1 : 0;
  return { width, height, data };
}

/** For samples above 0, to six digits. */
export function raised({ width, height, data }: Plane, exponent: number): Plane {
  return withKernels(({ raise }, heap) => {
    const values = heap.put(data);
    raise(values, data.length, exponent);
    return { width, height, data: heap.floats(values, data.length).slice() };
  });
}

/** The matrix product: `left` is as wide as `right` is high. */
export function matrixProduct(left: Plane, right: Plane): Plane {
  const result = createPlane(right.width, left.height);
  withKernels(({ filterDown }, heap) => {
    const to = heap.reserve(result.data.byteLength);
    filterDown(
      heap.put(right.data),
      right.width,
      heap.zeros(4 * left.height),
      heap.put(left.data),
      left.width,
      left.height,
      to,
    );
    result.data.set(heap.floats(to, result.data.length));
  });
  return result;
}
