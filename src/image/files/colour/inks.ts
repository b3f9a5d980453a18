/** Converts CMYK to sRGB by a printer's profile (ICC.1:2022, 10.10 to 10.12), which browsers apply roughly or not at all. */
import type { Pixels } from '../../pixels.ts';
import { tagAt, viewOf } from '../bytes.ts';
import { D50, tagsOf } from './profile.ts';
import { levelTable, solve, SRGB_COLORANTS } from './srgb.ts';

/** From 0 to 1, to 0 to 1. */
type Curve = (value: number) => number;

/** A profile's table from four inks to Lab. */
interface Table {
  before: Curve[];
  /** Grid points for each ink. */
  points: number[];
  /** Three values from 0 to 1 at each point. */
  grid: Float32Array;
  after: Curve[];
}

const INKS = 4;
/** In the 16-bit tables of version 2, the top of Lab's range is 0xFF00. */
const LEGACY_SCALE = 65_535 / 65_280;
const MAX_GRID_POINTS = 2_000_000;

/** Converts pixels whose four bytes are inks, in place. Throws if the profile has no table of a kind that is known here. */
export function convertInks({ data }: Pixels, icc: Uint8Array): void {
  const { before, points, grid, after } = readTable(icc);
  const strides = points.map((_, ink) => points.slice(ink + 1).reduce((product, count) => product * count, 3));
  const places = before.map((curve, ink) =>
    Float64Array.from(
      { length: 256 },
      (_, level) => Math.max(0, Math.min(1 - 1e-9, curve(level / 255))) * (points[ink] - 1),
    ),
  );
  const [shares, steps, colour] = [new Float64Array(INKS + 1), new Int32Array(INKS), new Float64Array(3)];

  /** Puts XYZ, in shares of white, in `colour`. It walks the corners of a simplex, by the largest fraction first. */
  const lookUp = (inks: ArrayLike<number>, at: number): void => {
    let corner = 0;
    for (let ink = 0; ink < INKS; ink++) {
      const place = places[ink][inks[at + ink]];
      corner += Math.floor(place) * strides[ink];
      let rank = ink;
      for (; rank > 0 && shares[rank - 1] < place % 1; rank--) {
        shares[rank] = shares[rank - 1];
        steps[rank] = steps[rank - 1];
      }
      shares[rank] = place % 1;
      steps[rank] = strides[ink];
    }
    colour.fill(0);
    for (let rank = 0; rank <= INKS; corner += steps[rank++]) {
      const weight = (rank === 0 ? 1 : shares[rank - 1]) - shares[rank];
      for (let axis = 0; axis < 3; axis++) colour[axis] += weight * grid[corner + axis];
    }
    const y = (100 * after[0](colour[0]) + 16) / 116;
    colour[0] = cube(y + (255 * after[1](colour[1]) - 128) / 500);
    colour[1] = cube(y);
    colour[2] = cube(y - (255 * after[2](colour[2]) - 128) / 200);
  };

  // As in Little CMS, the darkest that the inks can print becomes black.
  lookUp([255, 255, 255, 255], 0);
  const black = Math.min(colour[1], cube(66 / 116));
  const [fromX, fromY, fromZ] = D50.map((white, axis) => solve(SRGB_COLORANTS, [0, 0, 0].with(axis, white)));
  const levelOf = levelTable();
  for (let at = 0; at < data.length; at += 4) {
    lookUp(data, at);
    for (let channel = 0; channel < 3; channel++) {
      const light = colour[0] * fromX[channel] + colour[1] * fromY[channel] + colour[2] * fromZ[channel];
      data[at + channel] = levelOf((light - black) / (1 - black));
    }
    data[at + 3] = 255;
  }
}

const cube = (value: number): number => (value > 6 / 29 ? value * value * value : (108 / 841) * (value - 4 / 29));

/** The perceptual table, as libvips takes it. */
function readTable(icc: Uint8Array): Table {
  const tag = icc.subarray(tagsOf(icc).get('A2B0') ?? icc.length);
  const type = tagAt(tag, 0, 4);
  if (tagAt(icc, 16, 8) === 'CMYKLab ' && tag[8] === INKS && tag[9] === 3) {
    if (type === 'mft1' || type === 'mft2') return readLut(tag, type === 'mft1' ? 1 : 2);
    if (type === 'mAB ') return readAToB(tag);
  }
  throw new RangeError('The profile has no table from inks to Lab.');
}

function samplesAt(tag: Uint8Array, at: number, count: number, bytes: number): Float32Array {
  if (count > 3 * MAX_GRID_POINTS || at + count * bytes > tag.length) throw new RangeError('The table is too large.');
  const view = viewOf(tag);
  return Float32Array.from({ length: count }, (_, index) =>
    bytes === 1 ? tag[at + index] / 255 : view.getUint16(at + 2 * index) / 65_535,
  );
}

function sampled(samples: Float32Array, scale = 1): Curve {
  return (value) => {
    const place = value * (samples.length - 1);
    const below = Math.min(samples.length - 2, Math.floor(place));
    return scale * (samples[below] + (place - below) * (samples[below + 1] - samples[below]));
  };
}

function readLut(tag: Uint8Array, bytes: 1 | 2): Table {
  const [inputs, outputs] = bytes === 1 ? [256, 256] : [viewOf(tag).getUint16(48), viewOf(tag).getUint16(50)];
  let at = bytes === 1 ? 48 : 52;
  const next = (count: number): Float32Array => samplesAt(tag, (at += count * bytes) - count * bytes, count, bytes);
  return {
    before: Array.from({ length: INKS }, () => sampled(next(inputs))),
    points: Array<number>(INKS).fill(tag[10]),
    grid: next(3 * tag[10] ** INKS),
    after: Array.from({ length: 3 }, () => sampled(next(outputs), bytes === 1 ? 1 : LEGACY_SCALE)),
  };
}

/** Version 4's table, in its usual form: curves, grid, curves. */
function readAToB(tag: Uint8Array): Table {
  const view = viewOf(tag);
  const [afterAt, matrixAt, , gridAt, beforeAt] = [12, 16, 20, 24, 28].map((field) => view.getUint32(field));
  if (matrixAt !== 0 || gridAt === 0) throw new RangeError('The table is of a rare form.');
  const curves = (start: number, length: number): Curve[] => {
    let at = start;
    return Array.from({ length }, (): Curve => {
      const [type, count, body] = [tagAt(tag, at, 4), view.getUint32(at + 8), at + 12];
      if (type !== 'curv' && count !== 0) throw new RangeError('The curve is of a rare form.');
      at = body + (type === 'curv' ? 4 * Math.ceil(count / 2) : 4);
      if (type === 'curv' && count > 1) return sampled(samplesAt(tag, body, count, 2));
      const gamma = type !== 'curv' ? view.getInt32(body) / 65_536 : count === 1 ? view.getUint16(body) / 256 : 1;
      return (value) => value ** gamma;
    });
  };
  const points = [...tag.subarray(gridAt, gridAt + INKS)];
  const grid = samplesAt(
    tag,
    gridAt + 20,
    points.reduce((product, count) => product * count, 3),
    tag[gridAt + 16],
  );
  return { before: curves(beforeAt, INKS), points, grid, after: curves(afterAt, 3) };
}
