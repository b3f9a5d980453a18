import { expect, test } from 'vitest';
import { changedCells, compareAsIs, compareOutline } from '../../src/compare/outline.ts';
import { mapPlane } from '../../src/image/pixels.ts';
import { appearanceOf } from '../../src/provenance/outline/appearance.ts';
import { outlineOf } from '../../src/provenance/outline/outline.ts';
import { AS_SEALED } from '../../src/watermark/sync/placement.ts';
import { photoPixels } from '../support/photos.ts';

test.each([
  [2.5, true],
  [12, false],
])('a picture that is %f levels brighter matches, and whether that is slight is %s', async (levels, slight) => {
  const seen = appearanceOf(await photoPixels('rocket'), AS_SEALED);
  const signed = outlineOf(seen, 120)!;
  const brighter = { ...seen, cells: { ...seen.cells, luma: mapPlane(seen.cells.luma, (level) => level + levels) } };
  expect(changedCells(compareAsIs(signed, brighter))).toBeGreaterThan(0);
  const comparison = compareOutline(signed, brighter);
  expect([changedCells(comparison), comparison.slight]).toEqual([0, slight]);
});
