/** The coarse picture in a signature, alone or beside the picture at hand. */
import type { ContentMatch, Thumbnail } from '../../compare/content-match.ts';
import type { Pixels } from '../../image/pixels.ts';
import { drawCells, whitePicture } from './drawing.ts';

type Shape = Pick<Pixels, 'width' | 'height'>;

const LONG_SIDE = 480;
const GAP = 24;

function fitted({ width, height }: Shape): Shape {
  const scale = LONG_SIDE / Math.max(width, height, 1);
  return { width: Math.max(1, Math.round(width * scale)), height: Math.max(1, Math.round(height * scale)) };
}

/** A coarse picture in the shape of the picture that was signed. */
export function drawCoarse(coarse: Thumbnail, signedShape: Shape): Pixels {
  const { width, height } = fitted(signedShape);
  const picture = whitePicture(width, height);
  drawCells(picture, coarse, { left: 0, top: 0, right: width, bottom: height });
  return picture;
}

/** What was signed on the left, and what was seen on the right. */
export function drawComparison({ signed, seen }: Pick<ContentMatch, 'signed' | 'seen'>, signedShape: Shape): Pixels {
  const { width, height } = fitted(signedShape);
  const picture = whitePicture(2 * width + GAP, height);
  drawCells(picture, signed, { left: 0, top: 0, right: width, bottom: height });
  drawCells(picture, seen, { left: width + GAP, top: 0, right: picture.width, bottom: height });
  return picture;
}
