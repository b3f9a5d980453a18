import fc from 'fast-check';
import { expect, test } from 'vitest';
import { appearanceOf } from '../../../src/provenance/outline/appearance.ts';
import { outlineOf } from '../../../src/provenance/outline/outline.ts';
import { centreOf, lowerEdge, quantise, quantiserOf, upperEdge } from '../../../src/provenance/thumbnail/bins.ts';
import { planThumbnail } from '../../../src/provenance/thumbnail/choose.ts';
import { decodeCommitment, encodeCommitment } from '../../../src/provenance/thumbnail/commitment.ts';
import { CELLS } from '../../../src/provenance/thumbnail/layout.ts';
import { measureThumbnail } from '../../../src/provenance/thumbnail/measure.ts';
import { syndromeOf } from '../../../src/provenance/thumbnail/parity.ts';
import { recoverBins } from '../../../src/provenance/thumbnail/recover.ts';
import { photoPixels } from '../../support/photos.ts';

const SEEDED = { seed: 1, numRuns: 25 };
const pixels = await photoPixels('rocket');
const { texture } = outlineOf(appearanceOf(pixels), 110)!;
const plan = planThumbnail(pixels, texture);
const chosen = plan.choose(5);
const { quantiser, bins } = chosen;
const noise = new Float32Array(CELLS).fill(1);
const isSigned = (found: Uint8Array) => found.every((bin, cell) => bin === bins[cell]);
const someCells = (length: number) => fc.uniqueArray(fc.nat(CELLS - 1), { minLength: length, maxLength: length });

/** The signed thumbnail, with some cells this far into a neighbouring bin. */
function withErrors(errors: [cell: number, depth: number][]) {
  const values = new Float32Array(CELLS).map((_, cell) => centreOf(quantiser, cell, bins[cell]));
  for (const [cell, depth] of errors) {
    values[cell] =
      bins[cell] > 0 ? lowerEdge(quantiser, cell, bins[cell]) - depth : upperEdge(quantiser, cell, 0) + depth;
  }
  return values;
}

test.each([
  [0, [0, 1]],
  [5, [0, 1]],
  [52, [0]],
])("with %i bytes carried, the parity is 0 and cells lie %j bins from the picture's own", (bytes, moves) => {
  const { bins, carried } = plan.choose(bytes);
  expect([...syndromeOf(bins, carried).subarray(0, 8)]).toEqual(Array(8).fill(0));
  const own = quantise(quantiser, measureThumbnail(pixels).values);
  expect(new Set(Array.from(own, (bin, cell) => Math.abs(bin - bins[cell])))).toEqual(new Set(moves));
});

test('any 232 cells near an edge are repaired, with two more further in', () => {
  fc.assert(
    fc.property(someCells(234), (cells) => {
      const values = withErrors(cells.map((cell, index) => [cell, index < 2 ? 2 : 0.3]));
      expect(recoverBins(chosen, values, { noise }, isSigned)).toEqual(bins);
    }),
    SEEDED,
  );
});

test('more errors than the parity holds give nothing', () => {
  fc.assert(
    fc.property(someCells(300), (cells) => {
      expect(recoverBins(chosen, withErrors(cells.map((cell) => [cell, 0.3])), { noise }, isSigned)).toBeUndefined();
    }),
    { ...SEEDED, numRuns: 5 },
  );
});

test('any commitment, texture and cells end after a few candidates', () => {
  const commitment = fc
    .tuple(fc.uint8Array({ minLength: 17, maxLength: 17 }), fc.uint8Array({ minLength: 1, maxLength: 52, size: 'max' }))
    .map(([fixed, carried]) => Uint8Array.of(...fixed, carried.length, ...carried));
  const classes = fc.array(fc.nat(11), { minLength: 64, maxLength: 64 });
  const levels = fc.array(fc.float({ min: -400, max: 400 }), { minLength: 1, maxLength: 40 });
  fc.assert(
    fc.property(commitment, classes, levels, (bytes, symbols, cycle) => {
      const decoded = decodeCommitment(bytes, true);
      expect(encodeCommitment(decoded)).toEqual(bytes);
      const any = quantiserOf(decoded.widths, { ...texture, data: Float32Array.from(symbols) });
      const values = noise.map((_, cell) => cycle[cell % cycle.length]);
      let candidates = 0;
      expect(
        recoverBins({ quantiser: any, carried: decoded.carried }, values, { noise }, () => ++candidates < 0),
      ).toBeUndefined();
      expect(candidates).toBeLessThanOrEqual(4);
    }),
    SEEDED,
  );
});
