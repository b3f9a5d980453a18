/** Changed regions in words, for a terminal, which cannot show them on the picture. */
import type { Region } from '../../image/pixels.ts';

const MAX_LISTED = 4;
/** Regions this close, in shares of a side, are one place. */
const GAP = 0.01;

const near = (a: Region, b: Region): boolean =>
  Math.max(a.x - b.x - b.width, b.x - a.x - a.width, a.y - b.y - b.height, b.y - a.y - a.height) <= GAP;

function around(a: Region, b: Region): Region {
  const [x, y] = [Math.min(a.x, b.x), Math.min(a.y, b.y)];
  return {
    x,
    y,
    width: Math.max(a.x + a.width, b.x + b.width) - x,
    height: Math.max(a.y + a.height, b.y + b.height) - y,
  };
}

function addPlace(places: Region[], region: Region): Region[] {
  const touching = places.filter((place) => near(place, region));
  if (touching.length === 0) return [...places, region];
  return addPlace(
    places.filter((place) => !touching.includes(place)),
    touching.reduce(around, region),
  );
}

/** "10-30% across, 65-90% down" for each patch of touching regions, the largest first. */
export function describePlaces(regions: readonly Region[]): string {
  const span = (start: number, size: number): string =>
    `${Math.round(100 * start)}-${Math.round(100 * (start + size))}%`;
  const places = regions.reduce(addPlace, []).sort((a, b) => b.width * b.height - a.width * a.height);
  const listed = places
    .slice(0, MAX_LISTED)
    .map(({ x, y, width, height }) => `${span(x, width)} across, ${span(y, height)} down`);
  return [...listed, ...(places.length > MAX_LISTED ? [`${places.length - MAX_LISTED} more`] : [])].join('; ');
}
