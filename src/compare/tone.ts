/** The changes of brightness and contrast that count as the same picture, and the search for the best one. */

/** Maps a seen grey level back to the signed one: a straight line about mid-grey, and a slight bend. */
export interface Tone {
  /** Seen contrast over signed contrast. */
  gain: number;
  /** The level at which signed mid-grey is seen. */
  middle: number;
  /** Covers the gap between sRGB's curve and that of a colour profile which a platform stripped. */
  bend: number;
}

export const UNCHANGED: Tone = { gain: 1, middle: 128, bend: 0 };

/** A little past the widest changes that seals are meant to survive: contrast x0.1 to x1.5. */
const [MIN_GAIN, MAX_GAIN] = [0.085, 1.65];
const MAX_BEND = 0.2;
/** At most this many signed levels may be lost in white or in black. */
const MAX_CLIPPED = 100;
/** In grey levels. */
const SLIGHT = 3;
/** The weight, in cells, of a pair of blacks added to the fit. It matters only where the picture is flat. */
const ANCHOR = 0.003;

export function toSigned({ gain, middle, bend }: Tone, seen: number): number {
  const level = 128 + (seen - middle) / gain;
  return level + (bend * Math.max(0, level * (255 - level))) / 255;
}

/** How many signed levels this tone pushes past white, and past black. */
export function clippedLevels(tone: Tone): { white: number; black: number } {
  return { white: Math.max(0, 255 - toSigned(tone, 255)), black: Math.max(0, toSigned(tone, 0)) };
}

/** Whether no level moves by more than resampling and rounding may move it. */
export function isSlight(tone: Tone): boolean {
  return [0, 64, 128, 192, 255].every((level) => Math.abs(toSigned(tone, level) - level) < SLIGHT);
}

function isAllowed(tone: Tone): boolean {
  const { white, black } = clippedLevels(tone);
  return (
    tone.gain >= MIN_GAIN &&
    tone.gain <= MAX_GAIN &&
    Math.abs(tone.bend) <= MAX_BEND &&
    Math.max(white, black) <= MAX_CLIPPED
  );
}

/** A line through pairs of levels that pays little heed to outliers (iteratively reweighted least squares). */
function roughTone(seen: Float32Array, signed: Float32Array, trust: Float32Array): Tone {
  let tone = UNCHANGED;
  for (const spread of [Infinity, 32, 16, 8, 8, 8]) {
    let [count, x, y, xx, xy] = [1e-6, 0, 0, 0, 0];
    seen.forEach((level, at) => {
      const weight = trust[at] / (1 + ((toSigned(tone, level) - signed[at]) / spread) ** 2);
      count += weight;
      x += weight * level;
      y += weight * signed[at];
      xx += weight * level * level;
      xy += weight * level * signed[at];
    });
    // The anchor makes the change of a flat picture one of brightness.
    const slope = (xy - (x * y) / (count + ANCHOR) + 1e-9) / (xx - (x * x) / (count + ANCHOR) + 1e-9);
    const gain = 1 / Math.min(1 / MIN_GAIN, Math.max(1 / MAX_GAIN, slope));
    tone = { gain, middle: x / count + (128 - y / count) * gain, bend: 0 };
  }
  return isAllowed(tone) ? tone : UNCHANGED;
}

/** The allowed tone of least `cost`, by a pattern search from the rough line. */
export function fitTone(
  seen: Float32Array,
  signed: Float32Array,
  trust: Float32Array,
  cost: (tone: Tone) => number,
): Tone {
  let best = roughTone(seen, signed, trust);
  let least = cost(best);
  for (const levels of [4, 4, 2, 2, 2, 1, 1, 1, 0.5, 0.5]) {
    for (const [contrast, brightness, bend] of [
      [0, 1, 0],
      [1, 0, 0],
      [1, 1, 0],
      [1, -1, 0],
      [0, 1, 1],
      [0, 0, 1],
    ]) {
      for (const move of [levels, -levels]) {
        const tone = {
          gain: best.gain * (1 + (contrast * move) / 128),
          middle: best.middle + brightness * move * best.gain,
          bend: best.bend + (bend * move) / 64,
        };
        const value = least > 0 && isAllowed(tone) ? cost(tone) : Infinity;
        if (value < least) [best, least] = [tone, value];
      }
    }
  }
  return best;
}
