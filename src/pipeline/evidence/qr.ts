/** A recovered QR, drawn so that a phone can scan it. */
import type { Thumbnail } from '../../compare/content-match.ts';
import type { Pixels } from '../../image/pixels.ts';
import { drawCells, whitePicture } from './drawing.ts';

/** The white border, in modules, that ISO/IEC 18004 asks for. */
const QUIET_ZONE = 4;

/** Takes one pixel a module, as extracted or cleaned, and draws each `scale` pixels wide. */
export function drawQr(modules: Thumbnail, scale = 8): Pixels {
  const margin = QUIET_ZONE * scale;
  const [right, bottom] = [margin + modules.width * scale, margin + modules.height * scale];
  const picture = whitePicture(right + margin, bottom + margin);
  drawCells(picture, modules, { left: margin, top: margin, right, bottom });
  return picture;
}
