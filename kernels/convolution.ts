/**
 * 3x3 convolutions by Winograd's F(4x4, 3x3) (Lavin and Gray, 2016), which needs a quarter of the multiplications.
 * A tile of 6x6 inputs and a filter are each transformed to 36 terms, whose products transform to 4x4 outputs.
 * Channels lie side by side, and their counts are multiples of 4.
 */
import { add, addProduct, all, held, scale, sub } from './lanes';

const TERMS = 36;
/** Tiles that share one reading of the filters. */
const GROUP = 4;
const MAX_INPUTS = 48;
const MAX_OUTPUTS = 16;

// By term, tile and channel. The spare cache line keeps terms from competing for one set of the cache.
const INPUT_TILE = 4 * MAX_INPUTS;
const INPUT_TERM = GROUP * INPUT_TILE + 64;
const OUTPUT_TILE = 4 * MAX_OUTPUTS;
const OUTPUT_TERM = GROUP * OUTPUT_TILE + 64;
const INPUTS = memory.data(TERMS * INPUT_TERM, 16);
const OUTPUTS = memory.data(TERMS * OUTPUT_TERM, 16);
/** 6x6 vectors, transformed along one axis. */
const HALFWAY = memory.data(TERMS * 16, 16);

/** @inline */
function transformFilterLine(from: usize, fromStep: usize, to: usize, toStep: usize): void {
  const a = v128.load(from);
  const b = v128.load(from + fromStep);
  const c = v128.load(from + 2 * fromStep);
  const outer = add(scale(a, 1.0 / 24), scale(c, 1.0 / 6));
  v128.store(to, scale(a, 1.0 / 4));
  v128.store(to + toStep, scale(add(add(a, c), b), -1.0 / 6));
  v128.store(to + 2 * toStep, scale(sub(add(a, c), b), -1.0 / 6));
  v128.store(to + 3 * toStep, add(outer, scale(b, 1.0 / 12)));
  v128.store(to + 4 * toStep, sub(outer, scale(b, 1.0 / 12)));
  v128.store(to + 5 * toStep, c);
}

/** From ONNX's order (output, input, row, column) to that of `convolve` (term, input, output). */
export function transformFilters(from: usize, inputs: i32, outputs: i32, to: usize): void {
  const term: usize = 4 * inputs * outputs;
  for (let input = 0; input < inputs; input++) {
    for (let output = 0; output < outputs; output += 4, to += 16) {
      for (let at = 0; at < 9 * 4; at++) {
        store<f32>(INPUTS + 4 * at, load<f32>(from + 4 * (((output + (at & 3)) * inputs + input) * 9 + (at >> 2))));
      }
      for (let x = 0; x < 3; x++) transformFilterLine(INPUTS + 16 * x, 48, HALFWAY + 16 * x, 48);
      for (let y = 0; y < 6; y++) transformFilterLine(HALFWAY + 48 * y, 16, to + 6 * y * term, term);
    }
  }
}

/** @inline */
function transformInputLine(from: usize, fromStep: usize, to: usize, toStep: usize, four: v128): void {
  const d1 = v128.load(from + fromStep);
  const d2 = v128.load(from + 2 * fromStep);
  const d3 = v128.load(from + 3 * fromStep);
  const d4 = v128.load(from + 4 * fromStep);
  const evenNear = sub(d4, f32x4.mul(d2, four));
  const oddNear = sub(d3, f32x4.mul(d1, four));
  const evenFar = sub(d4, d2);
  const odd = sub(d3, d1);
  const oddFar = add(odd, odd);
  v128.store(to, addProduct(evenFar, sub(v128.load(from), d2), four));
  v128.store(to + toStep, add(evenNear, oddNear));
  v128.store(to + 2 * toStep, sub(evenNear, oddNear));
  v128.store(to + 3 * toStep, add(evenFar, oddFar));
  v128.store(to + 4 * toStep, sub(evenFar, oddFar));
  v128.store(to + 5 * toStep, sub(sub(v128.load(from + 5 * fromStep), d3), add(oddFar, oddFar)));
}

/** @inline */
function transformInputs(from: usize, pixel: usize, row: usize, channels: i32, to: usize, four: v128): void {
  for (const end = from + 4 * channels; from < end; from += 16, to += 16) {
    for (let x: usize = 0; x < 6; x++) transformInputLine(from + x * pixel, row, HALFWAY + 16 * x, 96, four);
    for (let y: usize = 0; y < 6; y++) {
      transformInputLine(HALFWAY + 96 * y, 16, to + 6 * INPUT_TERM * y, INPUT_TERM, four);
    }
  }
}

/** One term of two tiles, for 16 outputs: eight sums, which is what the registers hold. @inline */
function multiplyWide(from: usize, inputs: i32, filters: usize, to: usize): void {
  let a0 = all(0);
  let a1 = a0;
  let a2 = a0;
  let a3 = a0;
  let b0 = a0;
  let b1 = a0;
  let b2 = a0;
  let b3 = a0;
  const end = from + 4 * inputs;
  do {
    const a = v128.load32_splat(from);
    const b = v128.load32_splat(from, INPUT_TILE);
    let weights = v128.load(filters);
    a0 = addProduct(a0, a, weights);
    b0 = addProduct(b0, b, weights);
    weights = v128.load(filters, 16);
    a1 = addProduct(a1, a, weights);
    b1 = addProduct(b1, b, weights);
    weights = v128.load(filters, 32);
    a2 = addProduct(a2, a, weights);
    b2 = addProduct(b2, b, weights);
    weights = v128.load(filters, 48);
    a3 = addProduct(a3, a, weights);
    b3 = addProduct(b3, b, weights);
    filters += 64;
    from += 4;
  } while (from < end);
  v128.store(to, a0);
  v128.store(to, a1, 16);
  v128.store(to, a2, 32);
  v128.store(to, a3, 48);
  v128.store(to, b0, OUTPUT_TILE);
  v128.store(to, b1, OUTPUT_TILE + 16);
  v128.store(to, b2, OUTPUT_TILE + 32);
  v128.store(to, b3, OUTPUT_TILE + 48);
}

/** One term of four tiles, for 4 outputs. @inline */
function multiplyNarrow(from: usize, inputs: i32, filters: usize, to: usize): void {
  let a = all(0);
  let b = a;
  let c = a;
  let d = a;
  const end = from + 4 * inputs;
  do {
    const weights = v128.load(filters);
    a = addProduct(a, v128.load32_splat(from), weights);
    b = addProduct(b, v128.load32_splat(from, INPUT_TILE), weights);
    c = addProduct(c, v128.load32_splat(from, 2 * INPUT_TILE), weights);
    d = addProduct(d, v128.load32_splat(from, 3 * INPUT_TILE), weights);
    filters += 16;
    from += 4;
  } while (from < end);
  v128.store(to, a);
  v128.store(to, b, OUTPUT_TILE);
  v128.store(to, c, 2 * OUTPUT_TILE);
  v128.store(to, d, 3 * OUTPUT_TILE);
}

/** @inline */
function transformOutputLine(from: usize, fromStep: usize, to: usize, toStep: usize, four: v128): void {
  const m1 = v128.load(from + fromStep);
  const m2 = v128.load(from + 2 * fromStep);
  const m3 = v128.load(from + 3 * fromStep);
  const m4 = v128.load(from + 4 * fromStep);
  const evenNear = add(m1, m2);
  const oddNear = sub(m1, m2);
  const evenFar = add(m3, m4);
  const odd = sub(m3, m4);
  const oddFar = add(odd, odd);
  v128.store(to, add(add(v128.load(from), evenNear), evenFar));
  v128.store(to + toStep, add(oddNear, oddFar));
  v128.store(to + 2 * toStep, addProduct(evenNear, evenFar, four));
  v128.store(to + 3 * toStep, add(addProduct(oddNear, oddFar, four), v128.load(from + 5 * fromStep)));
}

/**
 * A layer with 4 or 16 outputs, then a leaky ReLU of `slope`. `from` is the corner of a border of zeros, one pixel wide,
 * around a size rounded up to whole tiles. The pitches are the bytes from one pixel, or one row, to the next.
 */
export function convolve(
  from: usize,
  fromPixel: usize,
  fromRow: usize,
  inputs: i32,
  to: usize,
  toPixel: usize,
  toRow: usize,
  outputs: i32,
  width: i32,
  height: i32,
  filters: usize,
  biases: usize,
  slope: f32,
): void {
  const across = (width + 3) >> 2;
  const tiles = across * ((height + 3) >> 2);
  const four = held(all(4));
  const slopes = held(all(slope));
  for (let first = 0; first < tiles; first += GROUP) {
    const count = min(GROUP, tiles - first);
    for (let tile = 0; tile < count; tile++) {
      const corner = from + 4 * (((first + tile) / across) * fromRow + ((first + tile) % across) * fromPixel);
      transformInputs(corner, fromPixel, fromRow, inputs, INPUTS + tile * INPUT_TILE, four);
    }
    for (let term = 0; term < TERMS; term++) {
      const values = INPUTS + term * INPUT_TERM;
      const weights = filters + 4 * term * inputs * outputs;
      const products = OUTPUTS + term * OUTPUT_TERM;
      if (outputs == 4) multiplyNarrow(values, inputs, weights, products);
      else {
        multiplyWide(values, inputs, weights, products);
        multiplyWide(values + 2 * INPUT_TILE, inputs, weights, products + 2 * OUTPUT_TILE);
      }
    }
    for (let tile = 0; tile < count; tile++) {
      const left = 4 * ((first + tile) % across);
      const top = 4 * ((first + tile) / across);
      const columns = min(4, width - left);
      const rows = min(4, height - top);
      for (let lanes: usize = 0; lanes < <usize>(4 * outputs); lanes += 16) {
        const products = OUTPUTS + tile * OUTPUT_TILE + lanes;
        const bias = v128.load(biases + lanes);
        for (let x = 0; x < 6; x++) {
          transformOutputLine(products + x * OUTPUT_TERM, 6 * OUTPUT_TERM, HALFWAY + 16 * x, 96, four);
        }
        for (let y = 0; y < rows; y++) {
          const line = HALFWAY + 96 * y;
          transformOutputLine(line, 16, HALFWAY + 384, 16, four);
          for (let x = 0, at = to + (top + y) * toRow + left * toPixel + lanes; x < columns; x++, at += toPixel) {
            const value = add(v128.load(HALFWAY + 384 + 16 * x), bias);
            v128.store(at, f32x4.pmax(value, f32x4.mul(value, slopes)));
          }
        }
      }
    }
  }
}
