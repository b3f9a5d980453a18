/** The inner loops of src/image/files/jpeg: halving chroma, the DCT, and quantising and coding blocks (ITU-T T.81). */
import { add, addProduct, all, mul, scale, sub } from './lanes';
import { transposeBlock } from './planes';

/** Halves a row of even width with the taps -1/4, 3/4, 3/4, -1/4. Its ends are repeated. */
export function halveRow(from: usize, width: i32, to: usize): void {
  for (let x = 0; x < width; x += 2, to += 4) {
    const inner = load<f32>(from + 4 * x) + load<f32>(from + 4 * x, 4);
    const outer = load<f32>(from + 4 * max(0, x - 1)) + load<f32>(from + 4 * min(width - 1, x + 2));
    store<f32>(to, 0.75 * inner - 0.25 * outer);
  }
}

// cos(k pi / 16) / 2
const C1: f32 = 0.49039264;
const C2: f32 = 0.46193977;
const C3: f32 = 0.41573481;
const C4: f32 = 0.35355339;
const C5: f32 = 0.27778512;
const C6: f32 = 0.19134172;
const C7: f32 = 0.09754516;

/** Eight vectors, and from byte 256 a block of 8x8 floats. */
const HALFWAY = memory.data(512, 16);

/** @inline */
function mixFour(a: v128, p: f32, b: v128, q: f32, c: v128, r: f32, d: v128, s: f32): v128 {
  return add(addProduct(scale(a, p), b, all(q)), addProduct(scale(c, r), d, all(s)));
}

/** The orthonormal DCT down each column of a block, split into its even and odd halves, with the result transposed. */
function transformColumns(from: usize, pitch: usize, to: usize): void {
  for (let x: usize = 0; x < 32; x += 16) {
    const at = from + x;
    const s0 = add(v128.load(at), v128.load(at + 7 * pitch));
    const d0 = sub(v128.load(at), v128.load(at + 7 * pitch));
    const s1 = add(v128.load(at + pitch), v128.load(at + 6 * pitch));
    const d1 = sub(v128.load(at + pitch), v128.load(at + 6 * pitch));
    const s2 = add(v128.load(at + 2 * pitch), v128.load(at + 5 * pitch));
    const d2 = sub(v128.load(at + 2 * pitch), v128.load(at + 5 * pitch));
    const s3 = add(v128.load(at + 3 * pitch), v128.load(at + 4 * pitch));
    const d3 = sub(v128.load(at + 3 * pitch), v128.load(at + 4 * pitch));
    v128.store(HALFWAY, scale(add(add(s0, s3), add(s1, s2)), C4));
    v128.store(HALFWAY + 16, mixFour(d0, C1, d1, C3, d2, C5, d3, C7));
    v128.store(HALFWAY + 32, addProduct(scale(sub(s0, s3), C2), sub(s1, s2), all(C6)));
    v128.store(HALFWAY + 48, mixFour(d0, C3, d1, -C7, d2, -C1, d3, -C5));
    v128.store(HALFWAY + 64, scale(sub(add(s0, s3), add(s1, s2)), C4));
    v128.store(HALFWAY + 80, mixFour(d0, C5, d1, -C1, d2, C7, d3, C3));
    v128.store(HALFWAY + 96, addProduct(scale(sub(s0, s3), C6), sub(s1, s2), all(-C2)));
    v128.store(HALFWAY + 112, mixFour(d0, C7, d1, -C5, d2, C3, d3, -C1));
    transposeBlock(HALFWAY, 16, to + 8 * x, 32);
    transposeBlock(HALFWAY + 64, 16, to + 8 * x + 16, 32);
  }
}

/** Transforms `count` blocks that lie `fromStep` bytes apart in rows of `pitch` bytes, to places `toStep` bytes apart. */
export function transformBlocks(
  from: usize,
  pitch: usize,
  fromStep: usize,
  count: i32,
  to: usize,
  toStep: usize,
): void {
  for (; count > 0; count--, from += fromStep, to += toStep) {
    transformColumns(from, pitch, HALFWAY + 256);
    transformColumns(HALFWAY + 256, 32, to);
  }
}

const END_OF_BLOCK = 0x00;
const SIXTEEN_ZEROS = 0xf0;
const MAX_LEVEL: f32 = 1023;
/** A block's levels row by row, and in coded order. */
const LEVELS = memory.data(256, 16);
const ORDERED = memory.data(64 * 2, 16);

/** @inline */
function tokenOf(code: i32, zeros: i32, value: i32): i32 {
  const bits = 32 - clz(abs(value));
  return ((value < 0 ? value + (1 << bits) - 1 : value) << 16) | (code << 8) | (zeros << 4) | bits;
}

/**
 * Quantises blocks into the symbols of annex F.1.2, and returns how many. A token has the symbol in its lowest byte, the
 * code (DC and AC of luma, then of chroma) in the next, and the bits that follow the symbol from bit 16 up.
 * `unit` has the component of each block in an MCU, and `previous` each component's last DC level.
 */
export function tokeniseBlocks(
  blocks: usize,
  count: i32,
  unit: usize,
  unitLength: i32,
  reciprocals: usize,
  zigzag: usize,
  previous: usize,
  tokens: usize,
): i32 {
  let to = tokens;
  for (let block = 0; block < count; block++, blocks += 256) {
    const component = <i32>load<u8>(unit + (block % unitLength));
    const table = min(1, component);
    for (let at: usize = 0; at < 256; at += 16) {
      const level = mul(v128.load(blocks + at), v128.load(reciprocals + 256 * table + at));
      const least = at == 0 ? f32x4(-1024, -1023, -1023, -1023) : all(-MAX_LEVEL);
      // Adding 1.5 * 2^23 leaves the nearest whole number in a float's lowest bits.
      v128.store(LEVELS + at, add(f32x4.pmin(f32x4.pmax(level, least), all(MAX_LEVEL)), all(12582912)));
    }
    let left: u64 = 0;
    for (let place = 1; place < 64; place++) {
      const level = load<i16>(LEVELS + 4 * <i32>load<u8>(zigzag + place));
      store<i16>(ORDERED + 2 * place, level);
      left |= (<u64>(level != 0)) << (<u64>place);
    }
    const mean = <i32>load<i16>(LEVELS);
    store<i32>(to, tokenOf(2 * table, 0, mean - load<i32>(previous + 4 * component)));
    store<i32>(previous + 4 * component, mean);
    to += 4;
    const code = 2 * table + 1;
    let last = 0;
    for (; left != 0; left &= left - 1, to += 4) {
      const place = <i32>ctz(left);
      let zeros = place - last - 1;
      for (; zeros > 15; zeros -= 16, to += 4) store<i32>(to, (code << 8) | SIXTEEN_ZEROS);
      store<i32>(to, tokenOf(code, zeros, load<i16>(ORDERED + 2 * place)));
      last = place;
    }
    store<i32>(to, (code << 8) | END_OF_BLOCK);
    if (last < 63) to += 4;
  }
  return (<i32>(to - tokens)) >> 2;
}

/** Adds to 4 x 256 counts, by code and symbol. */
export function countTokens(tokens: usize, count: i32, counts: usize): void {
  for (const end = tokens + 4 * count; tokens < end; tokens += 4) {
    const at = counts + 4 * <i32>load<u16>(tokens);
    store<i32>(at, load<i32>(at) + 1);
  }
}

/**
 * Writes whole bytes, with a zero stuffed after each that would look like a marker, and returns how many. `words` has
 * each symbol's Huffman code times 256, plus its length. `state` keeps the bits that are left over, and their number.
 */
export function writeTokens(tokens: usize, count: i32, words: usize, state: usize, bytes: usize): i32 {
  let pending = <u64>load<u32>(state);
  let held = load<i32>(state, 4);
  let to = bytes;
  for (const end = tokens + 4 * count; tokens < end; tokens += 4) {
    const token = load<u32>(tokens);
    const word = load<u32>(words + 4 * (token & 0xffff));
    const bits = token & 15;
    const length = (word & 0xff) + bits;
    pending = (pending << (<u64>length)) | (<u64>(((word >> 8) << bits) | (token >> 16)));
    held += length;
    if (held < 32 && tokens + 4 < end) continue;
    for (; held >= 8; held -= 8) {
      const byte = (<u32>(pending >> (<u64>(held - 8)))) & 0xff;
      store<u16>(to, byte);
      to += 1 + <u32>(byte == 0xff);
    }
  }
  store<u32>(state, <u32>pending);
  store<i32>(state, held, 4);
  return <i32>(to - bytes);
}
