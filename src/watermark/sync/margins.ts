/** Finds the picture inside the plain margins of a screenshot. */
import type { Pixels, Region } from '../../image/pixels.ts';

/** A line of a margin differs from the margin's colour by less than this on average: JPEG rings near an edge. */
const PLAIN_DEVIATION = 4;
/** Lines are sampled at about this many pixels. */
const SAMPLES = 128;
/** What is left inside must be at least this many pixels a side. */
const MIN_INSIDE = 64;

/** The region inside any plain margins, or `undefined` if there are none. */
export function insideMargins({ width, height, data }: Pixels): Region | undefined {
  /** How many lines from `start` on, `pitch` pixels apart, have the colour of the first one's middle. */
  function plainLines(start: number, pitch: number, lines: number, along: number, length: number): number {
    const colour = (start + Math.floor(length / 2) * along) * 4;
    const stride = Math.ceil(length / SAMPLES);
    for (let line = 0; line < lines; line++) {
      let deviation = 0;
      for (let index = 0; index < length; index += stride) {
        const at = (start + line * pitch + index * along) * 4;
        for (let offset = 0; offset < 4; offset++) deviation += Math.abs(data[at + offset] - data[colour + offset]);
      }
      if (deviation * stride > 3 * PLAIN_DEVIATION * length) return line;
    }
    return lines;
  }

  const top = plainLines(0, width, height, 1, width);
  const rows = height - top - plainLines((height - 1) * width, -width, height - top, 1, width);
  if (rows < MIN_INSIDE) return undefined;
  const left = plainLines(top * width, 1, width, width, rows);
  const columns = width - left - plainLines(top * width + width - 1, -1, width - left, width, rows);
  if (columns < MIN_INSIDE || (rows === height && columns === width)) return undefined;
  return { x: left / width, y: top / height, width: columns / width, height: rows / height };
}
