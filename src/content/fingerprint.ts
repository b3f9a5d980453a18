/**
 * The content fingerprint: a coarse picture of brightness, colour and texture, quantised as finely as the
 * room in the QR allows. Unlike a hash, it bounds how different a forgery can look, and it can be shown.
 */
import type { Placement } from '../alignment/placement.ts';
import { MetasealError } from '../errors.ts';
import { mapPlane, type Pixels, type Plane } from '../picture/pixels.ts';
import { measureCells, pool, type Cells } from './cells.ts';
import { readPlanes, writePlanes } from './rice.ts';

export const LUMA_SIZE = 16;
export const COLOUR_SIZE = 8;

const [FINEST_STEP, COARSEST_STEP] = [3, 255];
const TEXTURE_RATIO = 1.5;
const TEXTURE_BASE = 2;

/** Planes of whole numbers: multiples of `step` for luma, of `colourStep` for colour, classes for texture. */
export interface Fingerprint {
  step: number;
  luma: Plane;
  blue: Plane;
  red: Plane;
  texture: Plane;
}

/** What a fingerprint is made from and compared with: `blue`, `red` and `texture` are at `COLOUR_SIZE`. */
export interface Appearance {
  cells: Cells;
  blue: Plane;
  red: Plane;
  /** The root mean square of the working picture's detail. */
  texture: Plane;
}

export function appearanceOf(pixels: Pixels, placement: Placement, detail: Plane): Appearance {
  const cells = measureCells(pixels, placement, LUMA_SIZE);
  const [blue, red] = [cells.blue, cells.red].map((plane) => pool(plane, COLOUR_SIZE, cells.coverage));
  return {
    cells,
    blue,
    red,
    texture: mapPlane(
      pool(
        mapPlane(detail, (value) => value * value),
        COLOUR_SIZE,
      ),
      Math.sqrt,
    ),
  };
}

/** The colour and texture cell that a luma cell lies in. */
export function colourCellOf(cell: number): number {
  return Math.floor(cell / LUMA_SIZE / 2) * COLOUR_SIZE + ((cell % LUMA_SIZE) >> 1);
}

export function colourStep(step: number): number {
  return 2 + step / 3;
}

/** The texture at a class, which may be fractional. */
export function textureAt(level: number): number {
  return Math.max(0, TEXTURE_BASE * (TEXTURE_RATIO ** level - 1));
}

export function encodeFingerprint({ step, luma, blue, red, texture }: Fingerprint): Uint8Array {
  return Uint8Array.of(step, ...writePlanes([luma, blue, red, texture]));
}

/** Reads a fingerprint from the start of `bytes`, and says how many it took. */
export function decodeFingerprint(bytes: Uint8Array): { fingerprint: Fingerprint; length: number } {
  const step = bytes.at(0) ?? 0;
  if (step < FINEST_STEP) throw new MetasealError('payload-malformed', 'The content fingerprint has no valid step.');
  const { planes, length } = readPlanes(bytes.subarray(1), [LUMA_SIZE, COLOUR_SIZE, COLOUR_SIZE, COLOUR_SIZE]);
  const [luma, blue, red, texture] = planes;
  return { fingerprint: { step, luma, blue, red, texture }, length: length + 1 };
}

/** The finest fingerprint that fits in `room` bytes, if any does. */
export function fingerprintOf(seen: Appearance, room: number): Fingerprint | undefined {
  const quantise = (plane: Plane, step: number): Plane => mapPlane(plane, (value) => Math.round(value / step) + 0);
  const texture = mapPlane(seen.texture, (rms) => Math.round(Math.log1p(rms / TEXTURE_BASE) / Math.log(TEXTURE_RATIO)));
  for (let step = FINEST_STEP; step <= COARSEST_STEP; step++) {
    const [blue, red] = [seen.blue, seen.red].map((plane) => quantise(plane, colourStep(step)));
    const fingerprint = { step, luma: quantise(seen.cells.luma, step), blue, red, texture };
    if (encodeFingerprint(fingerprint).length <= room) return fingerprint;
  }
  return undefined;
}
