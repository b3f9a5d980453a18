/**
 * Signed ceilings on the sharpest edge in each of 12x12 regions. A forger can give added text the thumbnail's means,
 * and the outline's mean texture too, but not without an edge.
 */
import { boxBlur } from '../../image/blur.ts';
import { sampleChannel, type Channel } from '../../image/channel.ts';
import { createPlane, mapPlane, type Plane } from '../../image/pixels.ts';
import { AS_SEALED, upright, type Placement } from '../../watermark/sync/placement.ts';
import { textureAt } from '../outline/outline.ts';
import { bitOf, PARITY_BITS, syndromeOf } from './parity.ts';

export const REGIONS = 12;
const SIZE = 384;
/** Twice applied, this box keeps what the thumbnail holds. */
const RADIUS = 4;
/** In a region of a higher texture class, a ceiling would be too high to matter. */
const MAX_CLASS = 4;

/** By region, the most that the luma departs from its local mean. */
export function edgesOf(luma: Channel, { frame, bounds, orientation }: Placement = AS_SEALED): Plane {
  const plane = sampleChannel(luma, SIZE, SIZE, frame, bounds);
  const [fine, mean] = [plane.data, boxBlur(boxBlur(plane, RADIUS), RADIUS).data];
  const edges = createPlane(REGIONS, REGIONS);
  const side = SIZE / REGIONS;
  // The rim is left out, as margins and resamplers bleed into it.
  for (let y = 1; y < SIZE - 1; y++) {
    const row = Math.floor(y / side) * REGIONS;
    for (let x = 1, at = y * SIZE + 1; x < SIZE - 1; x++, at++) {
      const region = row + Math.floor(x / side);
      edges.data[region] = Math.max(edges.data[region], Math.abs(fine[at] - mean[at]));
    }
  }
  return upright(edges, orientation);
}

/** The regions that may have a ceiling, in the order of their bits, each with its height in grey levels. */
export function offeredCeilings(texture: Plane): { region: number; height: number }[] {
  const overlapped = (index: number): number[] =>
    [index + 0.25, index + 0.75].map((at) => Math.floor((at * texture.width) / REGIONS));
  const classes = mapPlane(createPlane(REGIONS, REGIONS), (_, region) =>
    Math.min(
      ...overlapped(Math.floor(region / REGIONS)).flatMap((row) =>
        overlapped(region % REGIONS).map((column) => texture.data[row * texture.width + column]),
      ),
    ),
  );
  return [...classes.data]
    .map((level, region) => ({ region, level, height: 14 + 3 * textureAt(level) }))
    .filter(({ level }) => level <= MAX_CLASS);
}

/** By region, the ceiling that a thumbnail carries in its syndrome, or Infinity. */
export function ceilingsOf(bins: Uint8Array, texture: Plane): Float32Array {
  const [syndrome, heights] = [syndromeOf(bins), new Float32Array(REGIONS ** 2).fill(Infinity)];
  offeredCeilings(texture).forEach(({ region, height }, index) => {
    if (bitOf(syndrome, PARITY_BITS + index)) heights[region] = height;
  });
  return heights;
}
