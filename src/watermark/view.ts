/** How a file is looked at: where the sealed frame lies in it, and what is undone before the network reads it. */
import { channelOf, type Channel } from '../image/channel.ts';
import { cutOut, shareIn, widened, within } from '../image/cut.ts';
import { intersect, WHOLE, type Pixels, type Region } from '../image/pixels.ts';
import type { Grid } from './code/grid.ts';
import { PIXELS_PER_CELL, type Corrections } from './inn/working.ts';
import { invert, onto, project, quadOf, uprightRegion, type Homography } from './sync/homography.ts';
import type { Placement } from './sync/placement.ts';
import { boxAround, clipped } from './sync/polygon.ts';
import type { Pose } from './sync/search.ts';
import { rectify, type Source } from './sync/slant.ts';

export interface View extends Corrections {
  luma: Channel;
  grid: Grid;
  placement: Placement;
  /** The frame is tilted or slanted in the file, so `luma` and `placement` are those of a copy that was set upright. */
  slant?: { source: Source; toFile: Homography };
}

/** Room around a frame for polishing to move it in. */
const ROOM = 0.02;
/** A picture that spans this much of each side is read from the luma of the whole file. */
const FILLS = 0.8;
/** Samples of an upright copy to one of the working picture. */
const OVERSAMPLING = 2;

/** The luma around a pose, with enough samples however small a part of the file it is. */
export function sourceAround(pixels: Pixels, whole: Channel, { toFile }: Pose): Source {
  const wanted = intersect(widened(boxAround(quadOf(toFile)), ROOM), WHOLE);
  if (Math.min(wanted.width, wanted.height) >= FILLS) return { luma: whole, bounds: WHOLE };
  const cutting = cutOut(pixels, wanted);
  const { plane, extent } = channelOf(cutting.pixels);
  const file = within(cutting.region, WHOLE);
  const scaled = { x: file.x * extent.width, y: file.y * extent.height };
  const luma = { plane, extent: { ...scaled, width: file.width * extent.width, height: file.height * extent.height } };
  return { luma, bounds: cutting.region };
}

export function viewAt(source: Source, { toFile, orientation }: Pose, grid: Grid): View {
  const frame = uprightRegion(toFile);
  const plain = { grid, sharpening: 0, slant: undefined };
  if (frame) return { ...plain, luma: source.luma, placement: { frame, bounds: source.bounds, orientation } };

  const size = OVERSAMPLING * PIXELS_PER_CELL * grid.size;
  const visible = clipped(quadOf(toFile), source.bounds).map((corner) => project(invert(toFile), corner));
  return {
    ...plain,
    luma: { plane: rectify(source, toFile, size, size), extent: WHOLE },
    placement: { frame: WHOLE, bounds: WHOLE, orientation, visible },
    slant: { source, toFile },
  };
}

export function poseOf({ placement: { frame, orientation }, slant }: View): Pose {
  return { toFile: slant?.toFile ?? onto(frame), orientation };
}

export function sourceOf({ luma, placement: { bounds }, slant }: View): Source {
  return slant?.source ?? { luma, bounds };
}

/** The box around what the file shows of the frame. */
export function regionOf(view: View): Region {
  return boxAround(clipped(quadOf(poseOf(view).toFile), sourceOf(view).bounds));
}

/** An upright view of all that its luma holds. It is the view itself if its bounds cut nothing off the frame. */
export function unbounded(view: View): View {
  const { frame } = view.placement;
  const bounds = intersect(within(view.luma.extent, WHOLE), WHOLE);
  const cut = shareIn(intersect(frame, bounds), view.placement.bounds) < 0.9999;
  return cut ? { ...view, placement: { ...view.placement, bounds } } : view;
}
