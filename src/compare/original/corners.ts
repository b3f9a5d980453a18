/**
 * Finds round corners by where a copy shows a page in place of its original, which tells even black on a dark picture.
 * They are then drawn on the original, so that they are compared as closely as the rest.
 */
import type { Pixels, Region } from '../../image/pixels.ts';
import type { Point } from '../../watermark/sync/polygon.ts';
import type { Corner } from '../corners.ts';

/** In pixels. A smaller corner lies within the outermost row. */
const MIN_RADIUS = 3;
/** Radii are tried in steps of this many pixels. */
const STEP = 0.5;
/** In shares of the short side. Beyond it, as in a round avatar, all four corners must be round. */
const MAX_CARD_RADIUS = 0.12;
/** Pixels on each side of an arc that are a blend of the picture and the page, or a hairline. They are not compared. */
const SEAM = 2;
/** The page must leave less than this share of the original's error. In a very dark training photo it left 0.16. */
const BETTER = 0.6;
/** In levels: about what JPEG 75 leaves in a plain area. */
const NOISE = 3;
/**
 * In levels. One arc at least must cut through what differs from the page by the first figure, which is more than a
 * seal's own pattern. From the second, as on the lower rungs, people see it.
 */
const CONTRAST = { least: 3, visible: 16 };
/** Half of the smallest window that is compared, and the faintest object that the benchmark erases. */
const OBJECT = { pixels: 8, levels: 10 };
/** Sides of the polygon that stands for an arc. */
const SEGMENTS = 8;

export interface Rounding {
  /** Those that are round. */
  corners: Corner[];
  radius: number;
  /** Red, green and blue. */
  page: number[];
  /** What is left of the picture: clockwise, in pixels. */
  visible: Point[];
  /** No arc is plain to see, yet an object is gone. It may as well have been painted over. */
  doubtful: boolean;
}

type Visit = (at: number, u: number, v: number) => void;

function cornersOf({ x, y, width, height }: Region): Corner[] {
  return [
    { x, y, across: 1, down: 1 },
    { x: x + width, y, across: -1, down: 1 },
    { x: x + width, y: y + height, across: -1, down: -1 },
    { x, y: y + height, across: 1, down: -1 },
  ];
}

/** Of the pixel `u` across and `v` down from a corner. */
function offsetOf({ width, height }: Pixels, { x, y, across, down }: Corner, u: number, v: number): number {
  const within = (place: number, side: number): number => Math.max(0, Math.min(side - 1, Math.floor(place)));
  return 4 * (within(y + down * v, height) * width + within(x + across * u, width));
}

/** Each pixel that lies outside a corner's arc, or less than `seam` inside it. */
function eachOutside(pixels: Pixels, corner: Corner, radius: number, seam: number, visit: Visit): void {
  const firstCentre = (edge: number, direction: number): number => (((direction * (0.5 - edge)) % 1) + 1) % 1;
  for (let v = firstCentre(corner.y, corner.down); v < radius; v++) {
    for (let u = firstCentre(corner.x, corner.across); u < radius && depthOf(radius, u, v) > -seam; u++) {
      visit(offsetOf(pixels, corner, u, v), u, v);
    }
  }
}

/** How far outside the arc. */
function depthOf(radius: number, u: number, v: number): number {
  return Math.sqrt((radius - u) ** 2 + (radius - v) ** 2) - radius;
}

/** The largest of the three channels' differences. */
function gap(first: ArrayLike<number>, at: number, second: ArrayLike<number>, from: number): number {
  let most = 0;
  for (let channel = 0; channel < 3; channel++)
    most = Math.max(most, Math.abs(first[at + channel] - second[from + channel]));
  return most;
}

function medianColour({ data }: Pixels, offsets: number[]): number[] {
  return [0, 1, 2].map((channel) => Uint8Array.from(offsets, (at) => data[at + channel]).sort()[offsets.length >> 1]);
}

/** By step of the radius: how much less error a page of the corner's own colour leaves than the original does. */
function gainsAt(expected: Pixels, seen: Pixels, corner: Corner, largest: number): Float64Array {
  const gains = new Float64Array(Math.floor(largest / STEP) + 1);
  const tip = offsetOf(seen, corner, 1, 1);
  eachOutside(seen, corner, largest, 0, (at, u, v) => {
    // The arc of this radius runs through the pixel.
    const step = Math.min(gains.length - 1, Math.ceil((u + v + Math.sqrt(2 * u * v)) / STEP));
    // Mere noise must not add up over a wide corner that has the page's colour anyway.
    const missOf = ({ data }: Pixels, from: number): number => Math.max(NOISE, gap(seen.data, at, data, from));
    gains[step] += missOf(expected, at) - missOf(seen, tip);
  });
  for (let step = 1; step < gains.length; step++) gains[step] += gains[step - 1];
  return gains;
}

/** The median along the arc. An object that was erased from a plain corner leaves none. */
function contrastAt(expected: Pixels, corner: Corner, radius: number, page: number[]): number {
  const contrasts = [15, 25, 35, 45, 55, 65, 75].map((degrees) => {
    const [angle, reach] = [(degrees * Math.PI) / 180, radius - SEAM];
    const [u, v] = [radius - reach * Math.cos(angle), radius - reach * Math.sin(angle)];
    // Grain is no contrast, and cancels over a few pixels.
    const around = [-1, 0, 1].flatMap((down) =>
      [-1, 0, 1].map((across) => offsetOf(expected, corner, u + across, v + down)),
    );
    return gap(medianColour(expected, around), 0, page, 0);
  });
  return contrasts.sort((a, b) => a - b)[contrasts.length >> 1];
}

function outlineOf(all: Corner[], round: Corner[], radius: number): Point[] {
  return all.flatMap((corner) => {
    const { x, y, across, down } = corner;
    if (!round.includes(corner)) return [[x, y]];
    return Array.from({ length: SEGMENTS + 1 }, (_, point): Point => {
      const angle = ((across === down ? point : SEGMENTS - point) * Math.PI) / 2 / SEGMENTS;
      return [x + across * radius * (1 - Math.cos(angle)), y + down * radius * (1 - Math.sin(angle))];
    });
  });
}

/** All four corners of `frame`, which is in pixels, or the two along one side, as on a card. */
export function findRounding(expected: Pixels, seen: Pixels, frame: Region): Rounding | undefined {
  const side = Math.min(frame.width, frame.height);
  if (!(side > 2 * MIN_RADIUS)) return undefined;
  const all = cornersOf(frame);
  const gains = all.map((corner) => gainsAt(expected, seen, corner, side / 2));
  let best = { gain: 0, radius: 0, corners: all };
  for (const chosen of [[0, 1, 2, 3], ...all.map((_, at) => [at, (at + 1) % 4])]) {
    const largest = side * (chosen.length === 4 ? 0.5 : MAX_CARD_RADIUS);
    for (let step = MIN_RADIUS / STEP; step * STEP <= largest; step++) {
      // Two corners must do clearly better than four, of which the others may be as dark as the page.
      const gain = chosen.reduce((sum, at) => sum + gains[at][step], 0) * (chosen.length === 4 ? 1 : 0.9);
      if (gain > best.gain) best = { gain, radius: step * STEP, corners: chosen.map((at) => all[at]) };
    }
  }
  const { radius, corners } = best;
  const byCorner = corners.map((corner) => {
    const offsets: number[] = [];
    eachOutside(seen, corner, radius, 0, (at) => offsets.push(at));
    return offsets;
  });
  const hidden = byCorner.flat();
  if (hidden.length === 0) return undefined;

  const page = medianColour(seen, hidden);
  const before = (offsets: number[]): number =>
    offsets.reduce((sum, at) => sum + gap(seen.data, at, expected.data, at), 0);
  const after = (offsets: number[]): number => offsets.reduce((sum, at) => sum + gap(seen.data, at, page, 0), 0);
  const explained =
    after(hidden) < BETTER * before(hidden) && byCorner.every((own) => after(own) <= before(own) + NOISE * own.length);
  const contrast = Math.max(...corners.map((corner) => contrastAt(expected, corner, radius, page)));
  if (!explained || contrast < CONTRAST.least) return undefined;

  const gone = hidden.filter((at) => gap(expected.data, at, page, 0) >= contrast + OBJECT.levels);
  const doubtful = contrast < CONTRAST.visible && gone.length >= OBJECT.pixels;
  return { corners, radius, page, visible: outlineOf(all, corners, radius), doubtful };
}

/** In place. */
export function drawRounding(expected: Pixels, seen: Pixels, { corners, radius, page }: Rounding): void {
  for (const corner of corners) {
    eachOutside(expected, corner, radius, SEAM, (at, u, v) => {
      expected.data.set(depthOf(radius, u, v) > SEAM ? page : seen.data.subarray(at, at + 3), at);
    });
  }
}
