/** Colour spaces that a file gives in numbers, in place of a profile. */
import type { Pixels } from '../../pixels.ts';
import { levelTable, primariesInSrgb, SRGB_CHROMATICITIES, toLight, type Vector } from './srgb.ts';

export interface DeclaredColour {
  /** The x and y of white, red, green and blue. Those of sRGB if absent. */
  chromaticities?: Vector;
  /** The exponent from stored values to light. The sRGB curve if absent. */
  gamma?: number;
  /** The curve of a high dynamic range (ITU-R BT.2100), in place of a gamma. */
  hdr?: 'pq' | 'hlg';
  /** Black and white are stored as 16 and 235. */
  limitedRange?: boolean;
}

const D65 = [0.3127, 0.329];
const P3 = [...D65, 0.68, 0.32, 0.265, 0.69, 0.15, 0.06];
/** Colour primaries by their code point in ITU-T H.273: BT.2020, DCI-P3 and Display P3. */
const CODED_PRIMARIES: Record<number, Vector | undefined> = {
  9: [...D65, 0.708, 0.292, 0.17, 0.797, 0.131, 0.046],
  11: P3,
  12: P3,
};
/** Transfer characteristics in H.273 that are not shown as sRGB's. */
const CODED_CURVES: Record<number, DeclaredColour | undefined> = {
  4: { gamma: 2.2 },
  5: { gamma: 2.8 },
  8: { gamma: 1 },
  16: { hdr: 'pq' },
  18: { hdr: 'hlg' },
};
/** Writers round sRGB's chromaticities by far less; Adobe RGB and Display P3 differ by 0.09. */
const CHROMATICITY_TOLERANCE = 0.01;

/** The colour space of PNG's `cICP` chunk or an `nclx` box, unless it is sRGB or unknown. */
export function codedColour(primaries: number, transfer: number, limitedRange = false): DeclaredColour | undefined {
  const [chromaticities, curve] = [CODED_PRIMARIES[primaries], CODED_CURVES[transfer]];
  return chromaticities || curve || limitedRange ? { chromaticities, ...curve, limitedRange } : undefined;
}

/** Whether converting to sRGB would lose colours that a profile could keep. */
export function hasOwnGamut({ chromaticities, hdr }: DeclaredColour): boolean {
  const differs = (value: number, at: number): boolean =>
    at > 1 && Math.abs(value - SRGB_CHROMATICITIES[at]) > CHROMATICITY_TOLERANCE;
  return !hdr && !!chromaticities?.some(differs);
}

/** A stored value from 0 to 1, with black at 0 and white at 1. */
export function fullRange(value: number, limited: boolean | undefined): number {
  return limited ? Math.min(1, Math.max(0, (255 * value - 16) / 219)) : value;
}

export function lightIn({ gamma, limitedRange }: DeclaredColour, stored: number): number {
  const value = fullRange(stored, limitedRange);
  return gamma ? value ** gamma : toLight(value);
}

/**
 * Converts pixels to sRGB in place. Browsers honour these declarations and libvips does not, so
 * both platforms leave them to this function.
 */
export function convertDeclaredColour({ data }: Pixels, colour: DeclaredColour): void {
  const [red, green, blue] = primariesInSrgb(colour.chromaticities);
  const light = Float32Array.from({ length: 256 }, (_, level) => lightIn(colour, level / 255));
  const levelOf = levelTable();
  for (let at = 0; at < data.length; at += 4) {
    const r = light[data[at]];
    const g = light[data[at + 1]];
    const b = light[data[at + 2]];
    for (let channel = 0; channel < 3; channel++) {
      data[at + channel] = levelOf(r * red[channel] + g * green[channel] + b * blue[channel]);
    }
  }
}
