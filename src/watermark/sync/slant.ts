/** Measures a frame that lies askew in a file, and sets it upright. */
import { sampleChannel, type Channel } from '../../image/channel.ts';
import { widened } from '../../image/cut.ts';
import { intersect, type Pixels, type Plane, type Region } from '../../image/pixels.ts';
import { warp } from '../../image/warp.ts';
import { compose, invert, onto, quadOf, type Homography } from './homography.ts';
import { boxAround } from './polygon.ts';

/** The luma of a file, or of the part of it within `bounds`. Either way, it is addressed in shares of the file. */
export interface Source {
  luma: Channel;
  bounds: Region;
}

/** The share of its size that is taken from around a frame, for the interpolation at its edge. */
const OVERLAP = 0.01;

/** The frame set upright. The source is first shrunk to about the result's density, as `warp` averages nothing. */
export function rectify({ luma, bounds }: Source, toFile: Homography, width: number, height: number): Plane {
  const quad = quadOf(toFile);
  const box = intersect(widened(boxAround(quad), OVERLAP), bounds);
  const [across, down] = (['width', 'height'] as const).map((side, axis) => {
    const reach = Math.hypot((quad[1][axis] - quad[0][axis]) / width, (quad[3][axis] - quad[0][axis]) / height);
    return Math.ceil(box[side] * Math.min(1 / reach, luma.plane[side] * luma.extent[side]));
  });
  return warp(sampleChannel(luma, across, down, box, bounds), width, height, compose(invert(onto(box)), toFile));
}

export interface Slant {
  /** The frame's mean width and height in the file, in pixels. */
  size: [number, number];
  /** Clockwise. */
  degrees: number;
  /** How far the frame is from a rectangle: 0 for one, and about a share of its sides. */
  keystone: number;
}

export function slantOf({ width, height }: Pixels, toFile: Homography): Slant {
  const corners = quadOf(toFile).map(([x, y]) => [x * width, y * height]);
  const between = (from: number, to: number): [number, number] => [
    corners[to][0] - corners[from][0],
    corners[to][1] - corners[from][1],
  ];
  const [top, bottom, left, right, falling, rising] = [
    between(0, 1),
    between(3, 2),
    between(0, 3),
    between(1, 2),
    between(0, 2),
    between(1, 3),
  ];
  const unevenness = (a: [number, number], b: [number, number]): number =>
    Math.abs(Math.log(Math.hypot(...a) / Math.hypot(...b)));
  return {
    size: [(Math.hypot(...top) + Math.hypot(...bottom)) / 2, (Math.hypot(...left) + Math.hypot(...right)) / 2],
    degrees: (Math.atan2(top[1] + bottom[1], top[0] + bottom[0]) * 180) / Math.PI,
    keystone: Math.max(unevenness(top, bottom), unevenness(left, right), unevenness(falling, rising)),
  };
}
