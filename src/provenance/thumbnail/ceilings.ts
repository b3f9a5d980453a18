/**
 * Signed ceilings on the sharpest edge in each of 12x12 regions. A forger can give added text the thumbnail's means,
 * and the outline's mean texture too, but not without an edge.
 */
import { blurInto } from '../../image/blur.ts';
import { sampleChannel, type Channel } from '../../image/channel.ts';
import { createPlane, type Plane } from '../../image/pixels.ts';
import { withKernels } from '../../kernels/run.ts';
import { AS_SEALED, upright, type Placement } from '../../watermark/sync/placement.ts';
import { textureAt } from '../outline/outline.ts';
import type { SignedBins } from './bins.ts';
import type { Measurement } from './measure.ts';
import { bitOf, PARITY_BITS, syndromeOf } from './parity.ts';

export const REGIONS = 12;
const SIZE = 384;
/** Twice applied, this box keeps what the thumbnail holds. */
const RADIUS = 4;
/** Samples at each side that are left out, as margins and resamplers bleed into them. */
const RIM = 2;
/** In a region of a higher texture class, a ceiling would be too high to matter. */
const MAX_CLASS = 4;

/** A grey level of Cb or Cr counts as this many of Y, which carries the watermark and so needs more room. */
export const COLOUR_WEIGHT = 2;

function raiseEdges(edges: Plane, plane: Plane, weight: number): void {
  const size = plane.width;
  const radius = (RADIUS * size) / SIZE;
  const edge = (index: number): number => Math.min(size - RIM, Math.max(RIM, (index * size) / REGIONS));
  withKernels((kernels, heap) => {
    const fine = heap.putPlane(plane);
    const mean = blurInto(kernels, heap, blurInto(kernels, heap, fine, radius, heap.reservePlane(size, size)), radius);
    edges.data.forEach((most, region) => {
      const [column, row] = [region % REGIONS, Math.floor(region / REGIONS)];
      const corner = 4 * (edge(row) * size + edge(column));
      const [width, height] = [edge(column + 1) - edge(column), edge(row + 1) - edge(row)];
      const gap = kernels.largestGap(fine.address + corner, mean.address + corner, 4 * size, width, height);
      edges.data[region] = Math.max(most, weight * gap);
    });
  });
}

/** By region, the most that Y, Cb or Cr departs from its local mean. */
export function edgesOf(
  luma: Channel,
  { fine }: Measurement,
  { frame, bounds, orientation }: Placement = AS_SEALED,
): Plane {
  const edges = createPlane(REGIONS, REGIONS);
  raiseEdges(edges, upright(sampleChannel(luma, SIZE, SIZE, frame, bounds), orientation), 1);
  for (const colour of fine.slice(1)) raiseEdges(edges, colour, COLOUR_WEIGHT);
  return edges;
}

/** The regions that may have a ceiling, in the order of their bits, each with its height in grey levels. */
export function offeredCeilings(texture: Plane): { region: number; height: number }[] {
  const { width, data } = texture;
  const overlapped = (at: number): number => Math.floor((at * width) / REGIONS);
  const offered: { region: number; height: number }[] = [];
  for (let region = 0; region < REGIONS ** 2; region++) {
    const left = overlapped((region % REGIONS) + 0.25);
    const right = overlapped((region % REGIONS) + 0.75);
    const top = width * overlapped(Math.floor(region / REGIONS) + 0.25);
    const bottom = width * overlapped(Math.floor(region / REGIONS) + 0.75);
    const level = Math.min(data[top + left], data[top + right], data[bottom + left], data[bottom + right]);
    if (level <= MAX_CLASS) offered.push({ region, height: 14 + 3 * textureAt(level) });
  }
  return offered;
}

/** By region, the ceiling that a thumbnail carries in its syndrome, or Infinity. */
export function ceilingsOf({ bins, carried }: Pick<SignedBins, 'bins' | 'carried'>, texture: Plane): Float32Array {
  const [syndrome, heights] = [syndromeOf(bins, carried), new Float32Array(REGIONS ** 2).fill(Infinity)];
  offeredCeilings(texture).forEach(({ region, height }, index) => {
    if (bitOf(syndrome, PARITY_BITS + index)) heights[region] = height;
  });
  return heights;
}
