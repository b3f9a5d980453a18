/** The regions that changed, marked on the picture. */
import { flatten } from '../../image/files/channels.ts';
import type { Pixels, Region } from '../../image/pixels.ts';
import { fillBox, type Box, type Colour } from './drawing.ts';

const RED: Colour = [220, 20, 60];
const WHITE: Colour = [255, 255, 255];
/** The outline's width as a share of the long side. */
const OUTLINE_SHARE = 1 / 250;
/** The brightness left to what did not change, so that the marks do not rest on colour alone. */
const DIMMED = 0.55;

/** A copy of the picture in which the regions keep their own pixels, inside one outline, and the rest is dimmed. */
export function drawRegions(pixels: Pixels, regions: readonly Region[]): Pixels {
  const { width, height, data: original } = flatten(pixels);
  if (regions.length === 0) return { width, height, data: original.slice() };
  const marked = { width, height, data: original.map((value, at) => (at % 4 === 3 ? value : value * DIMMED)) };
  const line = Math.max(2, Math.round(Math.max(width, height) * OUTLINE_SHARE));
  // Regions stop short of the edge, so that their outline stays in view.
  const within = (share: number, side: number): number =>
    Math.min(side - line, Math.max(line, Math.round(share * side)));
  const boxes = regions.map((region) => ({
    left: within(region.x, width),
    top: within(region.y, height),
    right: within(region.x + region.width, width),
    bottom: within(region.y + region.height, height),
  }));

  // Each layer covers the inside of the one before, so regions that touch share an outline.
  for (const box of boxes) fillBox(marked, grown(box, Math.ceil(1.5 * line)), WHITE);
  for (const box of boxes) fillBox(marked, grown(box, line), RED);
  for (const { left, top, right, bottom } of boxes) {
    for (let y = top; y < bottom; y++) {
      marked.data.set(original.subarray(4 * (y * width + left), 4 * (y * width + right)), 4 * (y * width + left));
    }
  }
  return marked;
}

function grown({ left, top, right, bottom }: Box, by: number): Box {
  return { left: left - by, top: top - by, right: right + by, bottom: bottom + by };
}
