/** Makes a picture of its own of a sealed picture that lies within a file, or askew in it. */
import { channelsOf, PRIMARIES, type Channel } from '../image/channel.ts';
import { cutOut, within } from '../image/cut.ts';
import { isOpaque } from '../image/files/channels.ts';
import { intersect, nest, WHOLE, type Pixels } from '../image/pixels.ts';
import type { Extraction } from './reading.ts';
import { compose, invert, onto, type Homography } from './sync/homography.ts';
import { rectify } from './sync/slant.ts';
import { regionOf } from './view.ts';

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
