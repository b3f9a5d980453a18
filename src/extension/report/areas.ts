/** Gathers a finding's many small changed regions into the few areas that a reader would count. */
import type { ChangedRegion } from '../../compare/content-match.ts';
import type { Region } from '../../image/pixels.ts';

export interface ChangedArea extends Region {
  sources: ChangedRegion['source'][];
}

/** Allows for rounding in regions that share an edge. */
const SLACK = 1e-6;

/** The bounding boxes of the regions that touch, the largest first. */
export function changedAreas(regions: readonly ChangedRegion[]): ChangedArea[] {
  const areas: ChangedArea[] = [];
  for (const { source, ...region } of regions) {
    let area: ChangedArea = { ...region, sources: [source] };
    for (let at; (at = areas.findIndex((other) => touch(area, other))) >= 0;)
      area = union(areas.splice(at, 1)[0], area);
    areas.push(area);
  }
  return areas.sort((a, b) => b.width * b.height - a.width * a.height);
}

function touch(a: Region, b: Region): boolean {
  const gapAcross = Math.max(a.x - b.x - b.width, b.x - a.x - a.width);
  const gapDown = Math.max(a.y - b.y - b.height, b.y - a.y - a.height);
  return Math.max(gapAcross, gapDown) <= SLACK;
}

function union(a: ChangedArea, b: ChangedArea): ChangedArea {
  const [x, y] = [Math.min(a.x, b.x), Math.min(a.y, b.y)];
  const width = Math.max(a.x + a.width, b.x + b.width) - x;
  const height = Math.max(a.y + a.height, b.y + b.height) - y;
  return { x, y, width, height, sources: [...new Set([...a.sources, ...b.sources])] };
}
