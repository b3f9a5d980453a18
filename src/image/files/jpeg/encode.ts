/**
 * A baseline JPEG encoder (ITU-T T.81). Neither a canvas nor sharp takes quantisation tables, and with theirs a sealed
 * file is either three times its source's size or loses a generation. Every platform writes the same bytes with this.
 */
import { concatBytes } from '@noble/hashes/utils.js';
import type { Pixels } from '../../pixels.ts';
import { bigEndian } from '../bytes.ts';
import { BLOCK, layoutOf, transformStrip, ZIGZAG, type Layout, type Subsampling } from './blocks.ts';
import { fitTable, type HuffmanTable } from './huffman.ts';
import { MARKERS } from './markers.ts';
import { fitSteps, histogramsOf, stepsForQuality, type Steps } from './quantisation.ts';
import { countSymbols, writeScan } from './symbols.ts';

export interface JpegOptions {
  colour: Subsampling | 'grey';
  /** From 1 to 100. Without it, the steps are fitted to the picture. */
  quality?: number;
  /** The steps of the JPEG that the pixels came from. */
  sourceSteps?: Steps;
  /** Fitted steps grow coarser, within limits, to stay under this size. */
  wantedBytes?: number;
}

/** The steps to aim at, finest first. A picture with no JPEG in its past keeps some 45 dB at the first. */
const AIMS = [2.5, 3.5, 5];
/** Steps and codes are fitted to evenly spread strips with about this many pixels in all. */
const SAMPLED_PIXELS = 1_000_000;

const [END_OF_BLOCK, SIXTEEN_ZEROS] = [0x00, 0xf0];
/** The most bits that a baseline file allows for a DC difference and for an AC coefficient. */
const [MAX_DC_BITS, MAX_AC_BITS] = [11, 10];

/** Opaque pixels as a JPEG without metadata. */
export function encodeJpeg(pixels: Pixels, { colour, quality, sourceSteps, wantedBytes }: JpegOptions): Uint8Array {
  const layout = layoutOf(pixels, colour);
  const stride = Math.min(layout.strips, Math.ceil((pixels.width * pixels.height) / SAMPLED_PIXELS));
  const sampled = new Map<number, Float32Array>();
  for (let strip = stride >> 1; strip < layout.strips; strip += stride) {
    sampled.set(strip, transformStrip(pixels, layout, strip));
  }
  const sample = [...sampled.values()];

  let steps: Steps = [];
  let counts: Float64Array[] = [];
  const histograms = quality ? [] : histogramsOf(sample, layout);
  for (const aim of AIMS) {
    steps = quality ? stepsForQuality(pixels, layout, quality) : fitSteps(pixels, layout, histograms, aim, sourceSteps);
    counts = countSymbols(sample, layout, steps);
    if (quality || (bytesFor(counts) * layout.strips) / sample.length <= (wantedBytes ?? Infinity)) break;
  }

  const tables = counts.map((seen, code) => fitTable(withEverySymbol(seen, code)));
  const scan = writeScan((strip) => sampled.get(strip) ?? transformStrip(pixels, layout, strip), layout, steps, tables);
  return concatBytes(headerOf(pixels, layout, steps, tables), ...scan, Uint8Array.of(0xff, MARKERS.end));
}

/** The size of the symbols at their entropy, with the bits that follow each. */
function bytesFor(counts: Float64Array[]): number {
  let bits = 0;
  for (const seen of counts) {
    const total = seen.reduce((sum, count) => sum + count);
    seen.forEach((count, symbol) => (bits += count && count * (Math.log2(total / count) + (symbol & 15))));
  }
  return bits / 8;
}

/** The strips that were not sampled may hold any symbol. */
function withEverySymbol(seen: Float64Array, code: number): Float64Array {
  return seen.map((count, symbol) => {
    const bits = symbol & 15;
    const isAc = (bits > 0 && bits <= MAX_AC_BITS) || symbol === END_OF_BLOCK || symbol === SIXTEEN_ZEROS;
    return (code % 2 === 0 ? symbol <= MAX_DC_BITS : isAc) ? count + 0.01 : 0;
  });
}

function headerOf({ width, height }: Pixels, layout: Layout, steps: Steps, tables: HuffmanTable[]): Uint8Array {
  const segment = (marker: number, body: number[]): number[] => [
    0xff,
    marker,
    ...bigEndian(body.length + 2, 2),
    ...body,
  ];
  const components = [...new Set(layout.unit)];
  const [across, down] = layout.subsampling;
  const frame = components.flatMap((index) => (index === 0 ? [1, 16 * across + down, 0] : [index + 1, 0x11, 1]));
  const scan = components.flatMap((index) => [index + 1, index === 0 ? 0x00 : 0x11]);
  return Uint8Array.from([
    0xff,
    MARKERS.start,
    ...steps.flatMap((table, index) => segment(MARKERS.stepTable, [index, ...ZIGZAG.map((k) => table[k])])),
    ...segment(MARKERS.baselineFrame, [
      8,
      ...bigEndian(height, 2),
      ...bigEndian(width, 2),
      components.length,
      ...frame,
    ]),
    ...tables.flatMap(({ lengths, symbols }, code) =>
      segment(MARKERS.huffmanTable, [16 * (code % 2) + (code >> 1), ...lengths, ...symbols]),
    ),
    ...segment(MARKERS.scan, [components.length, ...scan, 0, BLOCK - 1, 0]),
  ]);
}
