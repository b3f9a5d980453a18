/** Makes a picture of its own of a sealed picture that lies within a file, or askew in it. */
import { channelsOf, PRIMARIES, type Channel } from '../image/channel.ts';
import { cutOut, within } from '../image/cut.ts';
import { isOpaque } from '../image/files/channels.ts';
import { intersect, nest, WHOLE, type Pixels } from '../image/pixels.ts';
import type { Extraction } from './reading.ts';
import { compose, invert, onto, quadOf, type Homography } from './sync/homography.ts';
import { regionOf, rectify } from './view.ts';

export interface Apart {
  pixels: Pixels;
  /** The same reading, placed in `pixels`. */
  extraction: Extraction;
  /** Takes shares of `pixels` to shares of the file. */
  toFile: Homography;
}

/** Pixels a side of an upright copy, at most. */
const MAX_SIDE = 2048;

/** For a frame that is upright in the file. */
export function cutApart(file: Pixels, extraction: Extraction): Apart {
  const { luma, placement } = extraction;
  const { pixels, region } = cutOut(file, intersect(placement.frame, placement.bounds));
  const [frame, bounds] = [within(region, placement.frame), intersect(within(region, placement.bounds), WHOLE)];
  return {
    pixels,
    extraction: {
      ...extraction,
      luma: { plane: luma.plane, extent: nest(luma.extent, region) },
      placement: { ...placement, frame, bounds },
    },
    toFile: onto(region),
  };
}

function opacityAsGrey({ width, height, data }: Pixels): Pixels {
  return { width, height, data: data.map((_, at) => (at % 4 === 3 ? 255 : data[at | 3])) };
}

/** For a frame that lies in the file by `toFile`. The copy has this size, or its proportions if that is too large. */
export function setUpright(file: Pixels, extraction: Extraction, toFile: Homography, size: [number, number]): Apart {
  const [width, height] = size.map((side) => Math.round(side * Math.min(1, MAX_SIDE / Math.max(...size))));
  const { pixels, region } = cutOut(file, regionOf(extraction));
  const channels: Channel[] = channelsOf(pixels, PRIMARIES, MAX_SIDE);
  if (!isOpaque(pixels)) channels.push(...channelsOf(opacityAsGrey(pixels), PRIMARIES.slice(0, 1), MAX_SIDE));
  const data = new Uint8ClampedArray(4 * width * height).fill(255);
  channels.forEach((luma, offset) => {
    const values = rectify({ luma, bounds: WHOLE }, compose(invert(onto(region)), toFile), width, height).data;
    for (let at = 0; at < values.length; at++) data[4 * at + offset] = values[at];
  });
  return { pixels: { width, height, data }, extraction: { ...extraction, slant: undefined }, toFile };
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
