/** The coarse measurements of a picture that an outline is made from and compared with. */
import { channelOf } from '../../image/channel.ts';
import { mapPlane, type Pixels, type Plane } from '../../image/pixels.ts';
import { pool } from '../../image/pool.ts';
import { gridFor } from '../../watermark/code/grid.ts';
import { STANDARD_QR } from '../../watermark/code/qr.ts';
import { workingPicture } from '../../watermark/inn/working.ts';
import { AS_SEALED, type Placement } from '../../watermark/sync/placement.ts';
import { measureCells, type Cells } from './cells.ts';

export const LUMA_SIZE = 16;
export const COLOUR_SIZE = 8;

/** `cells` are at `LUMA_SIZE`, the other planes at `COLOUR_SIZE`. */
export interface Appearance {
  cells: Cells;
  blue: Plane;
  red: Plane;
  /** The root mean square of the working picture's detail. */
  texture: Plane;
}

/** `detail` is that of the standard grid's working picture, for a caller that already has it. */
export function appearanceOf(
  pixels: Pixels,
  placement: Placement = AS_SEALED,
  detail: Plane = workingPicture(channelOf(pixels), placement, gridFor(STANDARD_QR.size).size).detail,
): Appearance {
  const cells = measureCells(pixels, placement, LUMA_SIZE);
  const [blue, red] = [cells.blue, cells.red].map((plane) => pool(plane, COLOUR_SIZE, cells.coverage));
  const energy = pool(
    mapPlane(detail, (value) => value * value),
    COLOUR_SIZE,
  );
  return { cells, blue, red, texture: mapPlane(energy, Math.sqrt) };
}

/** The colour and texture cell that a luma cell lies in. */
export function colourCellOf(cell: number): number {
  return Math.floor(cell / LUMA_SIZE / 2) * COLOUR_SIZE + ((cell % LUMA_SIZE) >> 1);
}
