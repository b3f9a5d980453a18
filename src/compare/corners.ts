/** Finds the round corners that a page or an app gave a picture. Only plain corners pass: they show nothing. */
import { intersect, type Pixels } from '../image/pixels.ts';
import type { Placement } from '../watermark/sync/placement.ts';
import type { Point } from '../watermark/sync/polygon.ts';
import { toYcc, type Triple } from './swatch.ts';

/** In pixels. A smaller radius hides less than a resampler's blur does. */
const MIN_RADIUS = 6;
/** A smaller corner has too few pixels to be seen as plain, and a line along a scan's edge can look like one arc. */
const SMALL_RADIUS = 12;
/** In shares of the short side. Beyond it, as in a round avatar, all four corners must be of one colour. */
const MAX_CARD_RADIUS = 0.12;
/** Pixels on each side of an arc, and along the picture's edge, that are a blend of the picture and the page. */
const [ARC_SEAM, EDGE_SEAM] = [1.5, 1];
/** A card's hairline border follows the arc: up to this many pixels, and this share of the radius. */
const HAIRLINE = { pixels: 3, share: 0.1 };
/** A codec's blocks spread the picture's ripple and colour this many pixels into a corner. */
const BLOCK = 16;
/** How far luma and colour may stray from a corner's median, within that reach and beyond it. */
const TOLERANCE = { near: { luma: 56, colour: 72 }, far: { luma: 10, colour: 10 } };
/** The same for the mean over a whole corner, in which ripple cancels and a drawing does not. */
const MEAN_TOLERANCE = 12;
/** The least step, in grey levels, across most of an arc. */
const MIN_STEP = 16;
/** Over 1, so that a gradient in the picture is no arc. */
const OUTSIDE_WEIGHT = 2;
/** Corners this near in colour show one page. */
const ALIKE = 24;
/** Directions from an arc's centre in which that step is measured, away from its ends. */
const DIRECTIONS = [25, 32, 39, 45, 51, 58, 65].map((degrees) => (degrees * Math.PI) / 180);
/** Sides of the polygon that stands for an arc. */
const SEGMENTS = 8;

/** A corner of the picture in pixels, and the directions that lead into the picture. */
export interface Corner {
  x: number;
  y: number;
  across: number;
  down: number;
}

export interface RoundCorners {
  /** The picture with each corner filled from the nearest pixels inside its arc. */
  pixels: Pixels;
  /** In pixels. */
  radius: number;
  /** All are of one colour. */
  alike: boolean;
  /** The picture's outline, in shares of the file. */
  visible: Point[];
}

/** Clockwise from the top left. */
function cornersOf({ width, height }: Pixels, { frame, bounds }: Placement): Corner[] {
  const inner = intersect(frame, bounds);
  const [left, top] = [Math.round(inner.x * width), Math.round(inner.y * height)];
  const [right, bottom] = [Math.round((inner.x + inner.width) * width), Math.round((inner.y + inner.height) * height)];
  return [
    { x: left, y: top, across: 1, down: 1 },
    { x: right, y: top, across: -1, down: 1 },
    { x: right, y: bottom, across: -1, down: -1 },
    { x: left, y: bottom, across: 1, down: -1 },
  ];
}

/** Of the pixel `u` across and `v` down from a corner. */
function offsetOf({ width }: Pixels, { x, y, across, down }: Corner, u: number, v: number): number {
  return 4 * (Math.floor(y + down * v) * width + Math.floor(x + across * u));
}

/** On white. */
function colourAt(pixels: Pixels, corner: Corner, u: number, v: number): Triple {
  const at = offsetOf(pixels, corner, u, v);
  const shown = (channel: number): number => 255 + ((pixels.data[at + channel] - 255) * pixels.data[at + 3]) / 255;
  return toYcc(shown(0), shown(1), shown(2));
}

/** Colour counts half, as codecs keep it at half the resolution. */
function distance(a: Triple, b: Triple): number {
  return Math.abs(a[0] - b[0]) + Math.hypot(a[1] - b[1], a[2] - b[2]) / 2;
}

function pageColour(pixels: Pixels, corner: Corner): Triple {
  return colourAt(pixels, corner, EDGE_SEAM + 0.5, EDGE_SEAM + 0.5);
}

/** How much further from the page's colour an arc's inside is than its outside: the median, if an end has as much. */
function stepAcross(pixels: Pixels, corner: Corner, radius: number): number {
  const page = pageColour(pixels, corner);
  const away = (angle: number, reach: number): number =>
    distance(page, colourAt(pixels, corner, radius - reach * Math.cos(angle), radius - reach * Math.sin(angle)));
  const steps = DIRECTIONS.map((angle) => away(angle, radius - 1) - OUTSIDE_WEIGHT * away(angle, radius + 0.8));
  const ends = [0, Math.PI / 2].map((angle) => away(angle, radius - 2));
  return Math.min(steps.sort((a, b) => a - b)[steps.length >> 1], Math.max(...ends));
}

/** Each pixel of a corner that lies more than `seam` outside its arc, with how far. */
function* outside(radius: number, seam: number): Generator<[u: number, v: number, depth: number]> {
  for (let v = 0.5; v < radius; v++) {
    for (let u = 0.5; u < radius; u++) {
      const depth = Math.hypot(radius - u, radius - v) - radius;
      if (depth <= seam) break;
      yield [u, v, depth];
    }
  }
}

function isPlain(pixels: Pixels, corner: Corner, radius: number): boolean {
  const samples = [...outside(radius, ARC_SEAM + Math.min(HAIRLINE.pixels, HAIRLINE.share * radius))]
    .filter(([u, v]) => Math.min(u, v) > EDGE_SEAM)
    .map(([u, v, depth]) => ({
      parts: [...colourAt(pixels, corner, u, v), pixels.data[offsetOf(pixels, corner, u, v) + 3]],
      tolerance: depth < BLOCK ? TOLERANCE.near : TOLERANCE.far,
    }));
  const page = [0, 1, 2, 3].map(
    (part) => Float32Array.from(samples, ({ parts }) => parts[part]).sort()[samples.length >> 1],
  );
  let sum = 0;
  for (const { parts, tolerance } of samples) {
    const [luma, cb, cr, alpha] = parts.map((value, part) => Math.abs(value - page[part]));
    if (Math.max(luma, alpha) > tolerance.luma || Math.hypot(cb, cr) > tolerance.colour) return false;
    sum += luma;
  }
  return sum <= MEAN_TOLERANCE * samples.length;
}

function areAlike(pixels: Pixels, corners: Corner[]): boolean {
  return corners.every((corner) => distance(pageColour(pixels, corner), pageColour(pixels, corners[0])) < ALIKE);
}

/** Which corners are round at this radius: all four, or the two along one side, as on a card. */
function roundAt(pixels: Pixels, corners: Corner[], radius: number, card: boolean): Corner[] | undefined {
  const plain = corners.filter((corner) => isPlain(pixels, corner, radius));
  const arcs = (some: Corner[]): number =>
    some.filter((corner) => stepAcross(pixels, corner, radius) >= MIN_STEP).length;
  if (radius < SMALL_RADIUS)
    return plain.length === 4 && areAlike(pixels, plain) && arcs(plain) >= 3 ? plain : undefined;
  // A blurred backdrop gives each corner a colour of its own.
  if (plain.length === 4 && (areAlike(pixels, plain) ? arcs(plain) >= 1 : card && arcs(plain) >= 3)) return plain;
  const sides = corners.map((corner, at) => [corner, corners[(at + 1) % 4]]);
  return sides.find(
    (side) => card && side.every((corner) => plain.includes(corner)) && areAlike(pixels, side) && arcs(side) === 2,
  );
}

function filled(pixels: Pixels, corners: Corner[], radius: number): Pixels {
  const data = pixels.data.slice();
  for (const corner of corners) {
    for (const [u, v, depth] of outside(radius, -ARC_SEAM)) {
      const inwards = (radius - ARC_SEAM - 1) / (radius + depth);
      const from = offsetOf(pixels, corner, radius - (radius - u) * inwards, radius - (radius - v) * inwards);
      data.set(pixels.data.subarray(from, from + 4), offsetOf(pixels, corner, u, v));
    }
  }
  return { ...pixels, data };
}

function outlineOf({ width, height }: Pixels, corners: Corner[], round: Corner[], radius: number): Point[] {
  return corners.flatMap((corner) => {
    const reach = round.includes(corner) ? radius + ARC_SEAM : 0;
    return Array.from({ length: reach > 0 ? SEGMENTS + 1 : 1 }, (_, point) => {
      const angle = ((corner.across === corner.down ? point : SEGMENTS - point) * Math.PI) / 2 / SEGMENTS;
      const [u, v] = [reach * (1 - Math.cos(angle)), reach * (1 - Math.sin(angle))];
      return [(corner.x + corner.across * u) / width, (corner.y + corner.down * v) / height] as const;
    });
  });
}

export function roundCorners(pixels: Pixels, placement: Placement): RoundCorners | undefined {
  if (placement.visible) return undefined;
  const corners = cornersOf(pixels, placement);
  const side = Math.min(corners[2].x - corners[0].x, corners[2].y - corners[0].y);
  let best = { radius: 0, step: MIN_STEP };
  for (let radius = MIN_RADIUS; radius <= side / 2; radius++) {
    const step = corners.reduce((sum, corner) => sum + Math.max(0, stepAcross(pixels, corner, radius)), 0);
    if (step > best.step) best = { radius, step };
  }
  const { radius } = best;
  const round = radius > 0 && roundAt(pixels, corners, radius, radius <= MAX_CARD_RADIUS * side);
  if (!round) return undefined;
  const visible = outlineOf(pixels, corners, round, Math.min(radius, side / 2 - ARC_SEAM));
  return { pixels: filled(pixels, round, radius), radius, alike: areAlike(pixels, round), visible };
}

/** Leaves out all four corners, whatever they show. The radius is in shares of the short side. */
export function withoutCorners(
  pixels: Pixels,
  placement: Placement,
  share: number,
): Pick<RoundCorners, 'pixels' | 'visible'> {
  const corners = cornersOf(pixels, placement);
  const radius = Math.round(share * Math.min(corners[2].x - corners[0].x, corners[2].y - corners[0].y));
  return { pixels: filled(pixels, corners, radius), visible: outlineOf(pixels, corners, corners, radius) };
}
