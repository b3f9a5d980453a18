import { expect, test } from 'vitest';
import { createSpan, keyOf } from '../../../src/provenance/thumbnail/parity.ts';

test.each([
  [256, 0],
  [301, 40],
])('in a span of %i rows from %i, the quick key of a column is that of its rest', (rows, first) => {
  const span = createSpan(rows, first);
  for (let column = 0; column < 230; column++) span.add(7 * column);
  const keyOfColumn = span.columnKeys();
  for (let column = 0; column < 60; column++) expect(keyOfColumn(column)).toBe(keyOf(span.reduceColumn(column).rest));
});
