/**
 * Runs the network of the paper's authors backwards, from the file that models/training/hinet/convert.py writes.
 * It costs a million multiplications a pixel, so it goes block by block and tile by tile.
 */
import type * as Ort from 'onnxruntime-web';
import { MetasealError } from '../../errors.ts';
import { createPlane, mapPlane, type Pixels, type Plane } from '../../image/pixels.ts';
import { sequence } from '../code/sequence.ts';
import { lumaOf, toBands } from './bands.ts';

/** A converted checkpoint is 16 MB. */
export const MAX_EXTRACTOR_BYTES = 32 * 2 ** 20;
/** Four times the authors' 1024x1024, which already takes minutes. */
const MAX_PIXELS = 2048 * 2048;

const BLOCKS = 16;
/** The cover's twelve bands, then the secret's. */
const CHANNELS = 24;
/** A block is two subnets deep, of five 3x3 layers each: with this margin, a tile comes out as in the whole. */
const MARGIN = 10;
/** Margins then add 8% to the work on 1024x1024, and a tile takes a second or two. */
const TILE = 256;

export interface ExtractorOptions {
  /** Called with the share that is done. The work waits for it, and ends if it throws. */
  onProgress?: (share: number) => void | Promise<void>;
  /** A tile's side. It changes memory and time, never the result. */
  tile?: number;
}

export interface Extractor {
  /** The luma of the hidden picture, at the size of the one that holds it. */
  reveal(pixels: Pixels, options?: ExtractorOptions): Promise<Plane>;
}

type Span = { from: number; to: number };
type RunBlock = (block: number, bands: Float32Array, width: number, height: number) => Promise<Float32Array>;

export async function loadExtractor(
  ort: Pick<typeof Ort, 'InferenceSession' | 'Tensor'>,
  file: Uint8Array,
): Promise<Extractor> {
  if (file.length > MAX_EXTRACTOR_BYTES) throw unusable('it is too large');
  // A checkpoint is a ZIP archive, or in PyTorch's older format a pickle.
  if ((file[0] === 0x50 && file[1] === 0x4b) || file[0] === 0x80) throw unusable('it looks like a PyTorch checkpoint');
  const options = { executionProviders: ['wasm'], logSeverityLevel: 4 } as const;
  const session = await ort.InferenceSession.create(file, options).catch((cause: unknown) => {
    throw unusable('it is no ONNX model, or is cut short', cause);
  });
  const run: RunBlock = async (block, bands, width, height) => {
    const outputs = await session.run({
      bands: new ort.Tensor('float32', bands, [1, CHANNELS, height, width]),
      block: new ort.Tensor('int32', [block], []),
    });
    return outputs.earlier_bands.data as Float32Array;
  };
  const blank = new Float32Array(CHANNELS * 4);
  const trial = await run(BLOCKS - 1, blank, 2, 2).catch(() => undefined);
  if (trial?.length !== blank.length || !trial.every(Number.isFinite))
    throw unusable('it is a network of another shape');
  return { reveal: (pixels, options = {}) => reveal(run, pixels, options) };
}

async function reveal(run: RunBlock, pixels: Pixels, { onProgress, tile = TILE }: ExtractorOptions): Promise<Plane> {
  if (pixels.width * pixels.height > MAX_PIXELS) {
    throw new MetasealError(
      'extractor-picture-too-large',
      `The picture is too large for the extra extractor (${pixels.width}x${pixels.height}), which reads up to 2048x2048.`,
    );
  }
  const cover = toBands(pixels);
  const { width, height } = cover[0];
  const gaussian = gaussians();
  let bands = [...cover, ...cover.map((band) => mapPlane(band, gaussian))];
  const tiles = spans(height, tile).flatMap((rows) => spans(width, tile).map((columns) => ({ rows, columns })));
  let done = 0;
  await onProgress?.(0);
  for (let block = BLOCKS - 1; block >= 0; block--) {
    const earlier = bands.map(() => createPlane(width, height));
    for (const { rows, columns } of tiles) {
      await runTile(run, block, { bands, earlier }, rows, columns);
      done += 1;
      await onProgress?.(done / (BLOCKS * tiles.length));
    }
    bands = earlier;
  }
  return lumaOf(bands.slice(CHANNELS / 2));
}

async function runTile(
  run: RunBlock,
  block: number,
  { bands, earlier }: Record<'bands' | 'earlier', Plane[]>,
  rows: Span,
  columns: Span,
): Promise<void> {
  const stride = bands[0].width;
  const [top, left] = [Math.max(0, rows.from - MARGIN), Math.max(0, columns.from - MARGIN)];
  const height = Math.min(bands[0].height, rows.to + MARGIN) - top;
  const width = Math.min(stride, columns.to + MARGIN) - left;
  const inTile = (channel: number, y: number, x: number): number => (channel * height + y - top) * width + x - left;
  const input = new Float32Array(CHANNELS * height * width);
  bands.forEach(({ data }, channel) => {
    for (let y = top; y < top + height; y++) {
      input.set(data.subarray(y * stride + left, y * stride + left + width), inTile(channel, y, left));
    }
  });
  const output = await run(block, input, width, height);
  earlier.forEach(({ data }, channel) => {
    for (let y = rows.from; y < rows.to; y++) {
      const row = output.subarray(inTile(channel, y, columns.from), inTile(channel, y, columns.to));
      data.set(row, y * stride + columns.from);
    }
  });
}

function spans(length: number, most: number): Span[] {
  const count = Math.ceil(length / most);
  const edge = (at: number): number => Math.round((at * length) / count);
  return Array.from({ length: count }, (_, at) => ({ from: edge(at), to: edge(at + 1) }));
}

/** The authors' noise for what embedding throws away, by Box and Muller. Seeded, so that a check repeats. */
function gaussians(): () => number {
  const next = sequence(1);
  return () => Math.sqrt(-2 * Math.log(1 - next())) * Math.cos(2 * Math.PI * next());
}

function unusable(reason: string, cause?: unknown): MetasealError {
  return new MetasealError(
    'extractor-unusable',
    `That file is not an extractor: ${reason}. Make one from the authors’ checkpoint with "python -m hinet.convert".`,
    { cause },
  );
}
