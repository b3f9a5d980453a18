/** Makes opaque pairs of pictures that have transparency. Two pictures are alike if they look alike on any page. */
import { isOpaque } from '../../image/files/channels.ts';
import type { Pixels } from '../../image/pixels.ts';
import { project, type Homography } from '../../watermark/sync/homography.ts';

const [WHITE, BLACK] = [
  [255, 255, 255],
  [0, 0, 0],
];
/** Pixels a side at which a background is looked for. */
const PROBES = 96;
/** A background this near white is the usual one, and is not named. */
const NEAR_WHITE = 245;

export interface Opaque {
  copy: Pixels;
  original: Pixels;
  /** The copy has a colour where the original is transparent. */
  background?: boolean;
}

function laidOn(pixels: Pixels, colour: number[]): Pixels {
  const data = pixels.data.slice();
  for (let at = 0; at < data.length; at += 4) {
    const opacity = data[at + 3] / 255;
    for (let channel = 0; channel < 3; channel++) {
      data[at + channel] = colour[channel] + (data[at + channel] - colour[channel]) * opacity;
    }
    data[at + 3] = 255;
  }
  return { ...pixels, data };
}

/** The median of what shows through the original's clearest pixels. */
function backgroundOf(copy: Pixels, original: Pixels, toOriginal: Homography): number[] {
  const probes: { opacity: number; colour: number[] }[] = [];
  for (let probe = 0; probe < PROBES * PROBES; probe++) {
    const x = Math.floor((((probe % PROBES) + 0.5) * copy.width) / PROBES);
    const y = Math.floor(((Math.floor(probe / PROBES) + 0.5) * copy.height) / PROBES);
    const [u, v] = project(toOriginal, [x + 0.5, y + 0.5]).map(Math.floor);
    if (!(u >= 0 && v >= 0 && u < original.width && v < original.height)) continue;
    const [seen, own] = [4 * (y * copy.width + x), 4 * (v * original.width + u)];
    const opacity = original.data[own + 3] / 255;
    const behind = (channel: number): number =>
      (copy.data[seen + channel] - opacity * original.data[own + channel]) / (1 - opacity);
    if (opacity < 0.95) probes.push({ opacity, colour: [0, 1, 2].map(behind) });
  }
  const least = Math.min(...probes.map(({ opacity }) => opacity));
  const clearest = probes.filter(({ opacity }) => opacity < least + 0.1);
  return WHITE.map((white, channel) => {
    const levels = clearest.map(({ colour }) => colour[channel]).sort((a, b) => a - b);
    return Math.max(0, Math.min(255, levels.at(levels.length >> 1) ?? white));
  });
}

/** A transparent copy gives two pairs, as what is hidden on a white page shows on a black one. */
export function* opaquePairs(copy: Pixels, original: Pixels, toOriginal: Homography): Generator<Opaque> {
  if (!isOpaque(copy)) {
    for (const colour of [WHITE, BLACK]) yield { copy: laidOn(copy, colour), original: laidOn(original, colour) };
  } else if (isOpaque(original)) yield { copy, original };
  else {
    const colour = backgroundOf(copy, original, toOriginal);
    yield { copy, original: laidOn(original, colour), background: Math.min(...colour) < NEAR_WHITE };
  }
}
