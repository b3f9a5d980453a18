/** Pixels to JPEG's blocks of DCT coefficients (ITU-T T.81, annex A; colour as in T.871), a strip at a time. */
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

/** One row of MCUs as blocks in coded order, each with its coefficients row by row. */
export function transformStrip(pixels: Pixels, { subsampling, unit, units }: Layout, strip: number): Float32Array {
  const [across, down] = subsampling;
  const [width, top] = [8 * across * units, 8 * down * strip];
  const planes = [rowsOf(pixels, 0, width, top, 8 * down)];
  for (const component of unit.filter(Boolean)) {
    const rows =
      down === 1 ? rowsOf(pixels, component, width, top, 8) : halveDown(rowsOf(pixels, component, width, top - 1, 18));
    planes.push(across === 1 ? rows : halveAcross(rows));
  }

  const blocks = new Float32Array(units * unit.length * BLOCK);
  for (let column = 0, at = 0; column < units; column++) {
    for (let index = 0; index < unit.length; index++, at += BLOCK) {
      const luma = unit[index] === 0;
      const stride = luma ? width : 8 * units;
      const corner = luma ? 8 * (Math.floor(index / across) * stride + column * across + (index % across)) : 8 * column;
      for (let row = 0; row < 8; row++) dct(planes[unit[index]], corner + row * stride, 1, blocks, at + 8 * row);
      for (let across = at; across < at + 8; across++) dct(blocks, across, 8, blocks, across);
    }
  }
  return blocks;
}

/** Rows of one component. The picture's edges are repeated beyond it. */
function rowsOf(pixels: Pixels, component: number, width: number, top: number, count: number): Float32Array {
  const { data } = pixels;
  const [red, green, blue, offset] = COMPONENTS[component];
  const rows = new Float32Array(width * count);
  for (let row = 0; row < count; row++) {
    const end = row * width + pixels.width;
    let from = 4 * pixels.width * Math.min(pixels.height - 1, Math.max(0, top + row));
    for (let at = row * width; at < end; at++, from += 4) {
      rows[at] = red * data[from] + green * data[from + 1] + blue * data[from + 2] + offset;
    }
    rows.fill(rows[end - 1], end, (row + 1) * width);
  }
  return rows;
}

/**
 * Decoders double chroma with the weights 3/4 and 1/4. These four taps undo that exactly, so a subsampled source
 * gives back its own samples, where a plain mean would blur them once more.
 */
const halve = (a: number, b: number, c: number, d: number): number => 0.75 * (b + c) - 0.25 * (a + d);

/** Eight rows from sixteen and one more on each side. */
function halveDown(rows: Float32Array): Float32Array {
  const width = rows.length / 18;
  const halved = new Float32Array(8 * width);
  for (let row = 0; row < 8; row++) {
    for (let at = row * width, from = 2 * at; at < (row + 1) * width; at++, from++) {
      halved[at] = halve(rows[from], rows[from + width], rows[from + 2 * width], rows[from + 3 * width]);
    }
  }
  return halved;
}

function halveAcross(rows: Float32Array): Float32Array {
  const width = rows.length / 8;
  const halved = new Float32Array(rows.length / 2);
  for (let first = 0; first < rows.length; first += width) {
    const last = first + width - 1;
    for (let at = first; at < last; at += 2) {
      halved[at >> 1] = halve(rows[Math.max(first, at - 1)], rows[at], rows[at + 1], rows[Math.min(last, at + 2)]);
    }
  }
  return halved;
}

const [, C1, C2, C3, C4, C5, C6, C7] = Array.from({ length: 8 }, (_, k) => Math.cos((k * Math.PI) / 16) / 2);

/** The orthonormal DCT of eight samples, split into its even and odd halves. It may work in place. */
function dct(samples: Float32Array, from: number, stride: number, out: Float32Array, to: number): void {
  const s0 = samples[from] + samples[from + 7 * stride];
  const d0 = samples[from] - samples[from + 7 * stride];
  const s1 = samples[from + stride] + samples[from + 6 * stride];
  const d1 = samples[from + stride] - samples[from + 6 * stride];
  const s2 = samples[from + 2 * stride] + samples[from + 5 * stride];
  const d2 = samples[from + 2 * stride] - samples[from + 5 * stride];
  const s3 = samples[from + 3 * stride] + samples[from + 4 * stride];
  const d3 = samples[from + 3 * stride] - samples[from + 4 * stride];
  out[to] = C4 * (s0 + s1 + s2 + s3);
  out[to + stride] = C1 * d0 + C3 * d1 + C5 * d2 + C7 * d3;
  out[to + 2 * stride] = C2 * (s0 - s3) + C6 * (s1 - s2);
  out[to + 3 * stride] = C3 * d0 - C7 * d1 - C1 * d2 - C5 * d3;
  out[to + 4 * stride] = C4 * (s0 - s1 - s2 + s3);
  out[to + 5 * stride] = C5 * d0 - C1 * d1 + C7 * d2 + C3 * d3;
  out[to + 6 * stride] = C6 * (s0 - s3) - C2 * (s1 - s2);
  out[to + 7 * stride] = C7 * d0 - C5 * d1 + C3 * d2 - C1 * d3;
}
