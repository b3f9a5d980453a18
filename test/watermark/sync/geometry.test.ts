import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cutOut } from '../../../src/image/cut.ts';
import { WHOLE } from '../../../src/image/pixels.ts';
import { invert, onto, ontoQuad, project, quadOf, uprightRegion } from '../../../src/watermark/sync/homography.ts';
import { AS_SEALED, coverage, visibleShare } from '../../../src/watermark/sync/placement.ts';
import { areaOf, clipped, cornersOf, type Point } from '../../../src/watermark/sync/polygon.ts';

const SEEDED = { seed: 12, numRuns: 50 };
const offset = fc.integer({ min: -200, max: 200 }).map((thousandths) => thousandths / 1000);
const quads = fc
  .array(offset, { minLength: 8, maxLength: 8 })
  .map((moves) => cornersOf(WHOLE).map(([x, y], at): Point => [x + moves[2 * at], y + moves[2 * at + 1]]));
const near = (points: Point[]) => points.map((point) => point.map((value) => expect.closeTo(value, 9)));

test('a map onto four corners reaches them, and its inverse comes back', () => {
  fc.assert(
    fc.property(quads, (quad) => {
      const map = ontoQuad(quad);
      expect(quadOf(map)).toEqual(near(quad));
      expect(quad.map((corner) => project(invert(map), corner))).toEqual(near(cornersOf(WHOLE)));
    }),
    SEEDED,
  );
});

test('a frame is upright until it is turned by a tenth of a degree', () => {
  const region = { x: 0.25, y: -0.5, width: 0.5, height: 2 };
  expect(uprightRegion(onto(region))).toEqual(region);
  const sine = Math.sin(Math.PI / 1800);
  expect(uprightRegion([1, -sine, 0, sine, 1, 0, 0, 0, 1])).toBeUndefined();
});

test("the cells' coverage of a polygon adds up to its area", () => {
  fc.assert(
    fc.property(quads, (visible) => {
      const placement = { ...AS_SEALED, visible };
      const mean = coverage(16, placement).data.reduce((sum, share) => sum + share) / 256;
      expect(mean).toBeCloseTo(areaOf(clipped(visible, WHOLE)), 2);
      expect(mean).toBeCloseTo(visibleShare(placement), 2);
    }),
    SEEDED,
  );
});

test('a cutting holds the pixels of its region, as far as the picture reaches', () => {
  const source = { width: 4, height: 2, data: Uint8ClampedArray.from({ length: 32 }, (_, at) => at >> 2) };
  const { pixels, region } = cutOut(source, { x: 0.51, y: -1, width: 3, height: 3 });
  expect(region).toEqual({ x: 0.5, y: 0, width: 0.5, height: 1 });
  expect([...pixels.data.filter((_, at) => at % 4 === 0)]).toEqual([2, 3, 6, 7]);
});
