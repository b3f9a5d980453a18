/** What a filter may have cut off at black and white. A clipped channel bounds the signed one from one side only. */
import { mapPlane, type Plane } from '../../image/pixels.ts';
import { mapSwatch, meansOf, toYcc, type Swatch, type Triple } from '../swatch.ts';

/** A sample counts as clipped in part from this near an end, as it is a mean of pixels, and wholly from the second. */
const [PARTLY, WHOLLY] = [24, 6];
/** Noise can only darken white and lighten black. */
const CLIPPED_NOISE = 4;

/** Levels of red, green and blue that a filter pushed past white and past black. */
export interface Loss {
  white: Triple;
  black: Triple;
  /** And this share of a sample's spread between its channels, which more saturation pushes out as well. */
  vivid: number;
}

/** How far the signed Y, Cb and Cr of each cell may lie below and above what the copy shows. */
export interface Slack {
  below: Plane[];
  above: Plane[];
}

export function clippedShare(distanceFromEnd: number): number {
  return Math.min(1, Math.max(0, (PARTLY - distanceFromEnd) / (PARTLY - WHOLLY)));
}

/** Measures once, and then gives the slack for any loss. */
export function clippingOf(swatch: Swatch, size: number): (loss: Loss) => Slack {
  const spread = mapSwatch(swatch, (red, green, blue) => Math.max(red, green, blue) - Math.min(red, green, blue)).data;
  const ends = swatch.channels.flatMap((plane, channel) =>
    (['white', 'black'] as const).map((end) => {
      const clipped = mapPlane(plane, (level) => clippedShare(end === 'white' ? 255 - level : level));
      const vivid = mapPlane(clipped, (share, at) => share * spread[at]);
      const primary = toYcc(...([0, 1, 2].map((at) => Number(at === channel)) as Triple));
      const effect = primary.map((part) => (end === 'white' ? part : -part));
      return { end, channel, effect, share: meansOf(swatch, clipped, size), vivid: meansOf(swatch, vivid, size) };
    }),
  );
  return (loss) => {
    const towards = (sign: number): Plane[] =>
      [0, 1, 2].map((part) =>
        mapPlane(ends[0].share, (_, at) =>
          ends.reduce((sum, { end, channel, effect, share, vivid }) => {
            const levels = share.data[at] * (loss[end][channel] + CLIPPED_NOISE) + loss.vivid * vivid.data[at];
            return sum + levels * Math.max(0, sign * effect[part]);
          }, 0),
        ),
      );
    return { below: towards(-1), above: towards(1) };
  };
}
