/** Whether a picture on screen ends where it seems to, or the page has added to it. */
import type { Pixels } from '../../image/pixels.ts';
import { innerPixels, intersect, type Rect } from '../page/layout.ts';

/** A border, plain padding or a letterbox varies by less than this along its length, in levels. */
const PLAIN_RANGE = 24;
/** A dotted border or a focus ring is this many lines thick. No text fits in as few. */
const MAX_BUSY_LINES = 5;
/** Of 39 training photos, 38 pass this at some edge of a cut-out laid in register, and none laid on another photo. */
const SEAM_CORRELATION = 0.7;
/** A shorter or flatter line, in pixels and levels, correlates by chance. */
const MIN_SEAM_LENGTH = 96;
const MIN_SEAM_TEXTURE = 1.5;
/** Half the widths of the two means whose difference keeps a line's texture, and drops its noise and its shading. */
const [FINE, COARSE] = [1, 12];

/** `picture` and `border`, the box of its element, are in the capture's pixels. */
export function standsAlone(capture: Pixels, picture: Rect, border: Rect): boolean {
  const whole = { x: 0, y: 0, width: capture.width, height: capture.height };
  const [inner, outer] = [picture, border].map((rect) => innerPixels(intersect(rect, whole)));
  return (['x', 'y'] as const).every((axis) => {
    const [along, depth, length] =
      axis === 'x' ? (['y', 'width', 'height'] as const) : (['x', 'height', 'width'] as const);
    const line = (at: number, channel: number): number[] =>
      Array.from({ length: inner[length] }, (_, step) => {
        const point = { [axis]: at, [along]: inner[along] + step };
        return capture.data[(point.y * capture.width + point.x) * 4 + channel];
      });
    const [first, last] = [inner[axis], inner[axis] + inner[depth] - 1];
    const busy = Array.from({ length: outer[depth] }, (_, step) => outer[axis] + step)
      .filter((at) => at < first - 1 || at > last + 1)
      .filter((at) => [0, 1, 2].some((channel) => rangeOf(line(at, channel)) > PLAIN_RANGE));
    const seams = [
      [first, first - 2],
      [last, last + 2],
    ].filter(([, outside]) => outside >= 0 && outside < whole[depth]);
    return (
      busy.length <= 2 * MAX_BUSY_LINES &&
      !seams.some(([inside, outside]) => continues(line(inside, 1), line(outside, 1)))
    );
  });
}

function rangeOf(line: number[]): number {
  return Math.max(...line) - Math.min(...line);
}

function continues(inside: number[], outside: number[]): boolean {
  if (inside.length < MIN_SEAM_LENGTH) return false;
  const [a, b] = [inside, outside].map(textureOf);
  const product = (p: number[], q: number[]): number => p.reduce((sum, value, at) => sum + value * q[at], 0) / p.length;
  const [energyA, energyB] = [product(a, a), product(b, b)];
  return (
    Math.min(energyA, energyB) > MIN_SEAM_TEXTURE ** 2 &&
    product(a, b) > SEAM_CORRELATION * Math.sqrt(energyA * energyB)
  );
}

function textureOf(line: number[]): number[] {
  const mean = (at: number, radius: number): number =>
    line.slice(at - radius, at + radius + 1).reduce((sum, value) => sum + value) / (2 * radius + 1);
  return line.slice(COARSE, -COARSE).map((_, at) => mean(at + COARSE, FINE) - mean(at + COARSE, COARSE));
}
