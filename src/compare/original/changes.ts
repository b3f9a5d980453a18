/** Gathers the windows that are past their tolerance into one box for each change. */
import type { Region } from '../../image/pixels.ts';
import type { Band } from './bands.ts';
import type { Excess } from './tolerance.ts';

/** Cells on the long side of the map in which changes join up, as the letters of a word do. */
const CELLS = 96;
/** More boxes than this say no more than the strongest of them. */
const MAX_BOXES = 48;
/** A strong change shows faintly in the large windows around it. Windows below this share of its peak are not outlined. */
const HALO = 0.15;

interface Cell {
  peak: number;
  left: number;
  top: number;
  right: number;
  bottom: number;
}

function joined(cells: Cell[]): Cell {
  return cells.reduce((all, cell) => ({
    peak: Math.max(all.peak, cell.peak),
    left: Math.min(all.left, cell.left),
    top: Math.min(all.top, cell.top),
    right: Math.max(all.right, cell.right),
    bottom: Math.max(all.bottom, cell.bottom),
  }));
}

/** In pixels of the file, of which the bands cover `box`. A change has a window past `threshold`, and spreads while past 1. */
export function changesIn(bands: Band[], excesses: Excess[], box: Region, threshold: number): Region[] {
  const side = Math.max(8, Math.max(box.width, box.height) / CELLS);
  const pitch = 4 * CELLS;
  const cells = new Map<number, Cell>();
  excesses.forEach(({ ratios: { width, data } }, index) => {
    const step = 2 << bands[index].level;
    for (let at = 0; at < data.length; at++) {
      if (!(data[at] > 1)) continue;
      const [left, top] = [step * (at % width), step * Math.floor(at / width)];
      const key = Math.floor((top + step / 2) / side) * pitch + Math.floor((left + step / 2) / side);
      const [own, before] = [{ peak: data[at], left, top, right: left + step, bottom: top + step }, cells.get(key)];
      cells.set(key, before ? joined([before, own]) : own);
    }
  });

  const reach = [-2, -1, 0, 1, 2];
  const neighbours = reach.flatMap((down) => reach.map((across) => down * pitch + across));
  const changes: Cell[] = [];
  for (const [start, first] of cells) {
    const [keys, group] = [[start], [first]];
    cells.delete(start);
    for (const key of keys) {
      for (const offset of neighbours) {
        const cell = cells.get(key + offset);
        if (!cell) continue;
        cells.delete(key + offset);
        keys.push(key + offset);
        group.push(cell);
      }
    }
    const { peak } = joined(group);
    if (peak > threshold)
      changes.push(joined(group.filter((cell) => cell.peak >= Math.min(2 * threshold, HALO * peak))));
  }
  return changes
    .sort((a, b) => b.peak - a.peak)
    .slice(0, MAX_BOXES)
    .map(({ left, top, right, bottom }) => ({
      x: box.x + left - 2,
      y: box.y + top - 2,
      width: right - left + 4,
      height: bottom - top + 4,
    }));
}
