/** Turns the regions that XMP marks, such as faces, with the pixels. All three schemas place them on the stored picture. */
import type { Rewrite } from './carry.ts';
import { swapsSides, turnPoint } from './orientation.ts';
import { ANY_PREFIX, findAll, replaceAll, setValues, valueOf } from './xmp-text.ts';

const any = (name: string): string => `${ANY_PREFIX}:${name}`;
const rounded = (value: number): number => Number(value.toFixed(7));

export function turnRegions(source: string, { orientation, width, height }: Rewrite): string {
  if (orientation === 1) return source;
  const swapped = swapsSides(orientation);
  const stored = swapped ? [height, width] : [width, height];
  const swapSides = (text: string, across: string, down: string): string =>
    swapped ? changePairs(text, any(across), any(down), (w, h) => [h, w]) : text;
  const sizeIn = (text: string, unit: string): number[] =>
    valueOf(text, any(unit))?.trim() === 'pixel' ? stored : [1, 1];
  /** A rectangle's top left corner is another corner afterwards. */
  const turnBox = ([x, y, w, h]: number[], size?: number[]): number[] => {
    const [first, second] = [turnPoint(orientation, x, y, size), turnPoint(orientation, x + w, y + h, size)];
    return [Math.min(first[0], second[0]), Math.min(first[1], second[1]), ...(swapped ? [h, w] : [w, h])];
  };

  // The Metadata Working Group's: a centre and a size. Some programs have turned them already, and say so by the size.
  let xmp = replaceAll(source, any('Regions'), (regions) => {
    const applied = sidesIn(
      findAll(regions, any('AppliedToDimensions')).map(({ start, end }) => regions.slice(start, end))[0] ?? '',
    );
    if (swapped && (applied[0] - applied[1]) * (width - height) > 0) return regions;
    return replaceAll(swapSides(regions, 'w', 'h'), any('Area'), (area) =>
      changePairs(area, any('x'), any('y'), (x, y) => turnPoint(orientation, x, y, sizeIn(area, 'unit'))),
    );
  });

  // Microsoft's: "left, top, width, height".
  xmp = setValues(xmp, 'MPReg:Rectangle', (value) => {
    const box = value.split(',').map(Number);
    return box.length === 4 && box.every(Number.isFinite) ? turnBox(box).map(rounded).join(', ') : undefined;
  });

  // IPTC's: a rectangle by its corner, a circle by its centre, or a polygon.
  return replaceAll(xmp, any('RegionBoundary'), (boundary) => {
    const size = sizeIn(boundary, 'rbUnit');
    const [w, h] = ['rbW', 'rbH'].map((side) => Number(valueOf(boundary, any(side)) ?? 0));
    const moved = changePairs(boundary, any('rbX'), any('rbY'), (x, y) => turnBox([x, y, w, h], size));
    // A relative radius is a share of the width.
    const scale = size === stored ? 1 : stored[0] / width;
    return setValues(
      swapSides(moved, 'rbW', 'rbH'),
      any('rbRx'),
      (radius) => rounded(Number(radius) * scale) || undefined,
    );
  });
}

function sidesIn(dimensions: string): number[] {
  return ['w', 'h'].map((side) => Number(valueOf(dimensions, any(side))));
}

/** Changes each occurrence of one number together with the same occurrence of another. */
function changePairs(text: string, first: string, second: string, change: (a: number, b: number) => number[]): string {
  const [firsts, seconds] = [first, second].map((name) => findAll(text, name).map(({ value }) => Number(value)));
  if (firsts.length !== seconds.length || ![...firsts, ...seconds].every(Number.isFinite)) return text;
  const changed = firsts.map((value, index) => change(value, seconds[index]).map(rounded));
  return setValues(
    setValues(text, first, (_, index) => changed[index][0]),
    second,
    (_, index) => changed[index][1],
  );
}
