/** Convex polygons, for what is left of a picture that was turned and cut. */
import type { Region } from '../../image/pixels.ts';

export type Point = readonly [x: number, y: number];

/** Clockwise from the top left. */
export function cornersOf({ x, y, width, height }: Region): Point[] {
  return [
    [x, y],
    [x + width, y],
    [x + width, y + height],
    [x, y + height],
  ];
}

export function boxAround(points: Point[]): Region {
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  const [x, y] = [Math.min(...xs), Math.min(...ys)];
  return { x, y, width: Math.max(...xs) - x, height: Math.max(...ys) - y };
}

export function sidesOf(polygon: Point[]): [Point, Point][] {
  return polygon.map((point, index) => [point, polygon[(index + 1) % polygon.length]]);
}

export function areaOf(polygon: Point[]): number {
  return Math.abs(sidesOf(polygon).reduce((sum, [a, b]) => sum + a[0] * b[1] - b[0] * a[1], 0)) / 2;
}

/** The part of a polygon inside a region (Sutherland and Hodgman). */
export function clipped(polygon: Point[], { x, y, width, height }: Region): Point[] {
  const depths = [
    (p: Point) => p[0] - x,
    (p: Point) => x + width - p[0],
    (p: Point) => p[1] - y,
    (p: Point) => y + height - p[1],
  ];
  return depths.reduce(cutBy, polygon);
}

/** The part of a polygon where a linear function is not negative. */
export function cutBy(polygon: Point[], depthOf: (point: Point) => number): Point[] {
  return sidesOf(polygon).flatMap(([a, b]): Point[] => {
    const [from, to] = [depthOf(a), depthOf(b)];
    const share = from / (from - to);
    const crossing: Point[] = from * to < 0 ? [[a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])]] : [];
    return from >= 0 ? [a, ...crossing] : crossing;
  });
}

/** Where the horizontal line at `y` enters and leaves a polygon. Both are 0 if it misses. */
export function spanAt(polygon: Point[], y: number): [number, number] {
  const crossings = sidesOf(polygon)
    .filter(([a, b]) => a[1] <= y !== b[1] <= y)
    .map(([a, b]) => a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1]));
  return crossings.length > 0 ? [Math.min(...crossings), Math.max(...crossings)] : [0, 0];
}
