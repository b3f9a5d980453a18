/**
 * The outline: a coarse picture of brightness, colour and texture, quantised as finely as the
 * room in the QR allows. Unlike a hash, it bounds how different a forgery can look, and it can be shown.
 */
import { MetasealError } from '../../errors.ts';
import { mapPlane, type Plane } from '../../image/pixels.ts';
import { sequence } from '../../watermark/code/sequence.ts';
import { encodeSymbols, symbolDecoder, type CodedSymbol } from './ans.ts';
import { COLOUR_SIZE, LUMA_SIZE, type Appearance } from './appearance.ts';

const [FINEST_STEP, COARSEST_STEP] = [4, 128];
const MAX_CODED_BYTES = 255;
const [TEXTURE_BASE, TEXTURE_RATIO] = [2, 1.5];

type PlaneName = 'luma' | 'blue' | 'red' | 'texture';

/** Luma lies within half of `step` of the picture's, colour within half of `colourStep`, and texture is a class. */
export interface Outline extends Record<PlaneName, Plane> {
  step: number;
}

export function colourStep(step: number): number {
  return 2 + step / 4;
}

/** The texture at a class, which may be fractional. */
export function textureAt(level: number): number {
  return Math.max(0, TEXTURE_BASE * (TEXTURE_RATIO ** level - 1));
}

/** A sample's possible values, `lowest + symbol * step`, and how likely each is. */
type Choose = (name: PlaneName, at: number, lowest: number, step: number, frequencies: number[]) => number;

/**
 * Builds an outline sample by sample, as its encoder and decoder both do. Each sample's values are shifted
 * at random, so that a change across a flat area cannot hide inside one step everywhere. Only + - * / are
 * used, which give the same bits on every machine.
 */
function traverse(lumaStep: number, choose: Choose): Outline {
  const shift = sequence(2);
  const code = (name: PlaneName, size: number, low: number, high: number, step: number): Plane => {
    const [values, misses] = [new Float64Array(size * size), new Float64Array(size * size)];
    const symbols = Math.floor((high - low) / step) + 2;
    let missed = 0;
    for (let at = 0; at < values.length; at++) {
      const [x, y] = [at % size, Math.floor(at / size)];
      const [left, above] = [x > 0 ? at - 1 : at - size, y > 0 ? at - size : at - 1];
      const [corner, ahead] = [x > 0 && y > 0 ? above - 1 : above, y > 0 && x < size - 1 ? above + 1 : above];
      const predicted =
        at === 0
          ? (low + high) / 2
          : (10 * values[left] + 8 * values[above] - 4 * values[corner] + 2 * values[ahead]) / 16;
      const spread =
        at === 0
          ? (high - low) / 4
          : (3 * misses[left] + 3 * misses[above] + misses[ahead] + (3 * missed) / at) / 6 + step / 3;
      const lowest = name === 'texture' ? low : low + (shift() - 0.5) * step;
      const frequencies: number[] = [];
      for (let symbol = 0; symbol < symbols; symbol++) {
        const distance = (lowest + symbol * step - predicted) / spread;
        const falloff = 1 + (distance * distance) / 2;
        frequencies.push(1 + Math.floor(16384 / (falloff * falloff * falloff)));
      }
      values[at] = lowest + choose(name, at, lowest, step, frequencies) * step;
      missed += misses[at] = Math.abs(values[at] - predicted);
    }
    return { width: size, height: size, data: new Float32Array(values) };
  };
  return {
    step: lumaStep,
    luma: code('luma', LUMA_SIZE, 0, 255, lumaStep),
    blue: code('blue', COLOUR_SIZE, -128, 128, colourStep(lumaStep)),
    red: code('red', COLOUR_SIZE, -128, 128, colourStep(lumaStep)),
    texture: code('texture', COLOUR_SIZE, 0, 10, 1),
  };
}

function quantise(step: number, planes: Record<PlaneName, Plane>): { outline: Outline; coded: Uint8Array } {
  const symbols: CodedSymbol[] = [];
  const outline = traverse(step, (name, at, lowest, spacing, frequencies) => {
    const nearest = Math.round((planes[name].data[at] - lowest) / spacing);
    const symbol = Math.max(0, Math.min(frequencies.length - 1, nearest));
    symbols.push({ frequencies, symbol });
    return symbol;
  });
  return { outline, coded: encodeSymbols(symbols) };
}

export function encodeOutline(outline: Outline): Uint8Array {
  const { coded } = quantise(outline.step, outline);
  return Uint8Array.of(outline.step, coded.length, ...coded);
}

/** Reads an outline from the start of `bytes`, and says how many it took. */
export function decodeOutline(bytes: Uint8Array): { outline: Outline; length: number } {
  const [step, length] = [bytes[0], 2 + bytes[1]];
  if (!(step >= FINEST_STEP && step <= COARSEST_STEP && length <= bytes.length)) {
    throw new MetasealError('payload-malformed', 'The outline is malformed.');
  }
  const next = symbolDecoder(bytes.subarray(2, length));
  return { outline: traverse(step, (_name, _at, _lowest, _step, frequencies) => next(frequencies)), length };
}

function planesOf({ cells, blue, red, texture }: Appearance): Record<PlaneName, Plane> {
  const classes = mapPlane(texture, (rms) => Math.log1p(rms / TEXTURE_BASE) / Math.log(TEXTURE_RATIO));
  return { luma: cells.luma, blue, red, texture: classes };
}

/** The room that an outline with this step takes. */
export function outlineBytesAt(seen: Appearance, step: number): number {
  return 2 + quantise(step, planesOf(seen)).coded.length;
}

/** The finest outline that fits in `room` bytes, if any does. */
export function outlineOf(seen: Appearance, room: number): Outline | undefined {
  const planes = planesOf(seen);
  for (let step = FINEST_STEP; step <= COARSEST_STEP; step++) {
    const { outline, coded } = quantise(step, planes);
    if (coded.length <= Math.min(room - 2, MAX_CODED_BYTES)) return outline;
  }
  return undefined;
}
