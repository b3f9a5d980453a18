/** Makes a placement exact once its seal is read: every cell's sign is then known, and all of them help. */
import { WHOLE, type Pixels, type Region } from '../image/pixels.ts';
import type { Network } from './inn/network.ts';
import { polish } from './polish.ts';
import { latticeFit } from './qim/lattice.ts';
import { readView, type Extraction } from './reading.ts';

/** Pictures are laid out and cropped on whole pixels. That frame is taken unless its fit is worse by this share. */
const ROUNDING_LOSS = 0.004;

function onWholePixels({ x, y, width, height }: Region, pixels: Pixels): Region {
  const [left, right] = [x, x + width].map((edge) => Math.round(edge * pixels.width) / pixels.width);
  const [top, bottom] = [y, y + height].map((edge) => Math.round(edge * pixels.height) / pixels.height);
  return { x: left, y: top, width: right - left, height: bottom - top };
}

function isWhole(frame: Region): boolean {
  return (['x', 'y', 'width', 'height'] as const).every((side) => Math.abs(frame[side] - WHOLE[side]) < 1e-9);
}

export async function settle(network: Network, pixels: Pixels, rough: Extraction): Promise<Extraction> {
  if (!rough.slant && isWhole(rough.placement.frame)) return rough;
  const fine = await polish(network, rough, { geometryOnly: !rough.slant });
  if (fine.slant) return fine;
  const placement = { ...fine.placement, frame: onWholePixels(fine.placement.frame, pixels) };
  const rounded = await readView(network, { ...fine, placement }, fine.decoded);
  const fitOf = ({ levels, step, decoded }: Extraction): number => latticeFit(levels, step, decoded?.signs);
  return fitOf(rounded) >= (1 - ROUNDING_LOSS) * fitOf(fine) ? rounded : fine;
}
