/** Where a sealed picture lies in the picture at hand, and which way up. */
import { createPlane, intersect, nest, WHOLE, type Plane, type Region } from '../../image/pixels.ts';
import { areaOf, clipped, spanAt, type Point } from './polygon.ts';

/** The sealed picture was transposed if `transposed`, and then flipped on the given axes. */
export interface Orientation {
  transposed: boolean;
  flippedX: boolean;
  flippedY: boolean;
}

export interface Placement {
  /** The sealed picture's whole frame. After a crop it reaches past the picture at hand. */
  frame: Region;
  /** The part of the picture at hand that lies inside any plain margins. */
  bounds: Region;
  orientation: Orientation;
  /** A convex polygon, in a copy that was set upright: outside it, the picture at hand only repeats its edge. */
  visible?: Point[];
}

export const ORIENTATIONS: readonly Orientation[] = Array.from({ length: 8 }, (_, bits) => ({
  transposed: (bits & 4) !== 0,
  flippedX: (bits & 1) !== 0,
  flippedY: (bits & 2) !== 0,
}));

export const AS_SEALED: Placement = { frame: WHOLE, bounds: WHOLE, orientation: ORIENTATIONS[0] };

/** Turns a square plane that was sampled from the frame back to the way it was sealed. */
export function upright(plane: Plane, { transposed, flippedX, flippedY }: Orientation): Plane {
  if (!transposed && !flippedX && !flippedY) return plane;
  const size = plane.width;
  const result = createPlane(size, size);
  const [from, to] = [plane.data, result.data];
  const [across, down] = [flippedX ? -1 : 1, flippedY ? -size : size];
  const [nextColumn, nextRow] = transposed ? [down, across] : [across, down];
  const corner = (flippedY ? size * (size - 1) : 0) + (flippedX ? size - 1 : 0);
  for (let y = 0, at = 0; y < size; y++) {
    for (let x = 0, source = corner + y * nextRow; x < size; x++, source += nextColumn) to[at++] = from[source];
  }
  return result;
}

/** A region of the sealed picture, in shares of the picture at hand. */
export function locate(region: Region, { frame, orientation }: Placement): Region {
  const turned = orientation.transposed
    ? { x: region.y, y: region.x, width: region.height, height: region.width }
    : region;
  const x = orientation.flippedX ? 1 - turned.x - turned.width : turned.x;
  const y = orientation.flippedY ? 1 - turned.y - turned.height : turned.y;
  return intersect(nest(frame, { ...turned, x, y }), WHOLE);
}

/** Lines across the frame along which a polygon is measured, at least. */
const SCAN_LINES = 192;

function polygonCoverage(size: number, frame: Region, polygon: Point[]): Plane {
  const plane = createPlane(size, size);
  const lines = Math.ceil(SCAN_LINES / size);
  for (let line = 0; line < size * lines; line++) {
    const span = spanAt(polygon, frame.y + ((line + 0.5) * frame.height) / (size * lines));
    const [from, to] = span.map((x) => Math.max(0, Math.min(size, ((x - frame.x) * size) / frame.width)));
    for (let x = Math.floor(from), row = Math.floor(line / lines) * size; x < to; x++) {
      plane.data[row + x] += (Math.min(to, x + 1) - Math.max(from, x)) / lines;
    }
  }
  return plane;
}

/** For each cell of an upright square grid over the sealed picture, the share of it that is still there. */
export function coverage(size: number, { frame, bounds, orientation, visible }: Placement): Plane {
  if (visible) return upright(polygonCoverage(size, frame, clipped(visible, bounds)), orientation);
  const shares = (start: number, length: number, low: number, high: number): number[] =>
    Array.from({ length: size }, (_, cell) => {
      const [from, to] = [start + (cell * length) / size, start + ((cell + 1) * length) / size];
      return Math.max(0, Math.min(to, high) - Math.max(from, low)) / (to - from);
    });
  const across = shares(frame.x, frame.width, bounds.x, bounds.x + bounds.width);
  const down = shares(frame.y, frame.height, bounds.y, bounds.y + bounds.height);
  const plane = createPlane(size, size);
  const { data } = plane;
  for (let y = 0; y < size; y++) {
    if (y > 0 && down[y] === down[y - 1]) data.copyWithin(y * size, (y - 1) * size, y * size);
    else for (let x = 0; x < size; x++) data[y * size + x] = down[y] * across[x];
  }
  return upright(plane, orientation);
}

export function visibleShare({ frame, bounds, visible }: Omit<Placement, 'orientation'>): number {
  const inner = intersect(frame, bounds);
  return (visible ? areaOf(clipped(visible, inner)) : inner.width * inner.height) / (frame.width * frame.height);
}
