/** Estimates which plain colour a transparent picture was flattened on, and where that colour shows through. */
import { boxBlur, grow } from '../../image/blur.ts';
import { mapPlane, type Plane } from '../../image/pixels.ts';
import { colourCellOf } from '../../provenance/outline/appearance.ts';
import type { Gaps } from '../outline.ts';
import { cellOf, mapSwatch, type Swatch, type Triple } from '../swatch.ts';

/** The furthest channel of a sample is this near the background's where it is bare, and this far where it shows something. */
const [BARE, SHOWN] = [9, 30];
/** Samples beside a bare one that a hard edge, resampled and compressed, blends with the background. */
const EDGE_REACH = 2;
/** Colours are counted in bins of this many levels a channel, and this many of the fullest are tried. */
const [BIN, MODES] = [16, 2];

/** Planes of the swatch's size. */
export interface Matte {
  colour: Triple;
  /** 1 where a sample has the background's colour, and 1 where it clearly has another. */
  bare: Plane;
  shown: Plane;
  /** The most, and the likeliest, share of each sample that is background. */
  most: Plane;
  likely: Plane;
}

function apart(a: Triple, red: number, green: number, blue: number): number {
  return Math.max(Math.abs(a[0] - red), Math.abs(a[1] - green), Math.abs(a[2] - blue));
}

/** The colours at the picture's corners, and the commonest ones in the cells that do not match. */
export function likelyBackgrounds({ channels, present }: Swatch, gaps: Gaps): Triple[] {
  const { width } = present;
  const colourAt = (at: number): Triple => [channels[0].data[at], channels[1].data[at], channels[2].data[at]];
  const bins = new Map<number, { weight: number; sums: Triple }>();
  present.data.forEach((share, at) => {
    const cell = cellOf(at, width);
    const weight = share * Math.max(gaps.luma.data[cell], gaps.colour.data[colourCellOf(cell)]);
    if (!(weight > 0)) return;
    const colour = colourAt(at);
    const key = colour.reduce((sum, level) => sum * 256 + Math.round(level / BIN), 0);
    const bin = bins.get(key) ?? { weight: 0, sums: [0, 0, 0] };
    bin.weight += weight;
    colour.forEach((level, channel) => (bin.sums[channel] += weight * level));
    bins.set(key, bin);
  });
  const modes = [...bins.values()].sort((a, b) => b.weight - a.weight).slice(0, MODES);
  return [
    ...modes.map(({ weight, sums }) => sums.map((sum) => sum / weight) as Triple),
    ...[0, width - 1, width * (width - 1), width * width - 1].map(colourAt),
  ].filter((colour, index, all) => all.findIndex((earlier) => apart(earlier, ...colour) < BARE / 2) === index);
}

/** `soft` is the share of the picture that was partly see-through, which widens the edge. */
export function matteOf(swatch: Swatch, colour: Triple, soft: number): Matte {
  const distance = mapSwatch(swatch, (red, green, blue) => apart(colour, red, green, blue));
  const bare = mapPlane(distance, (levels) => Number(levels <= BARE));
  const shown = mapPlane(distance, (levels) => Number(levels >= SHOWN));
  const rim = grow(bare, 1).data.reduce((sum, near, at) => sum + near - bare.data[at], 1);
  const reach = EDGE_REACH + Math.ceil((soft * bare.data.length) / rim);
  // Where a round mask meets the frame, the background is a sliver with no bare sample in it.
  const { width } = bare;
  const onFrame = (at: number): boolean =>
    at % width === 0 || (at + 1) % width === 0 || at < width || at >= width * (width - 1);
  const edge = grow(
    mapPlane(bare, (is, at) => Number(is > 0 || onFrame(at))),
    reach,
  ).data;

  // A blend cannot hold more of the background than leaves the rest a real colour.
  const limit = (level: number, channel: number): number =>
    Math.min((level + BARE) / Math.max(1, colour[channel]), (255 - level + BARE) / Math.max(1, 255 - colour[channel]));
  const feasible = mapSwatch(swatch, (red, green, blue) => Math.min(1, limit(red, 0), limit(green, 1), limit(blue, 2)));
  const most = mapPlane(feasible, (share, at) => (bare.data[at] ? 1 : share * edge[at]));

  const inner = mapPlane(grow(bare, 1), (near) => 1 - near);
  const weights = boxBlur(inner, reach).data;
  const innerDistance = boxBlur(
    mapPlane(distance, (levels, at) => levels * inner.data[at]),
    reach,
  ).data;
  const likely = mapPlane(most, (share, at) =>
    bare.data[at]
      ? 1
      : Math.min(share, Math.max(0, 1 - (distance.data[at] * weights[at]) / Math.max(1e-3, innerDistance[at]))),
  );
  return { colour, bare, shown, most, likely };
}
