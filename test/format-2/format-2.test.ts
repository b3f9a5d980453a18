/**
 * Vectors for docs/format.md. Every release must read them in the same way. The pictures were sealed from
 * test/fixtures/photos, which has their credits, with a key that is gone, and carry no metadata.
 */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { recoveries } from '../../src/compare/thumbnail-recovery.ts';
import { nodeRuntime } from '../../src/node/runtime.ts';
import { judge } from '../../src/pipeline/verdict/verdict.ts';
import { examineFile } from '../../src/pipeline/verify.ts';
import { readPayload } from '../../src/provenance/read.ts';
import { decodeStatement, headerOf } from '../../src/provenance/statement.ts';
import { quantiserOf } from '../../src/provenance/thumbnail/bins.ts';
import { ceilingsOf } from '../../src/provenance/thumbnail/ceilings.ts';
import { hashBins } from '../../src/provenance/thumbnail/commitment.ts';
import { syndromeOf } from '../../src/provenance/thumbnail/parity.ts';
import { AS_SEALED } from '../../src/watermark/sync/placement.ts';
import vectors from './vectors.json';

const read = (file: string) => readFileSync(new URL(`pictures/${file}`, import.meta.url));
const trusted = [{ publicKey: vectors.publicKey, trust: 'trusted' as const }];
const payload = Uint8Array.from(Buffer.from(vectors.payload, 'hex'));
const statement = decodeStatement(payload.subarray(0, -64));
const bins = Uint8Array.from(Buffer.from(vectors.thumbnail.bins, 'base64'));
const carried = Uint8Array.from(Buffer.from(vectors.thumbnail.carried, 'hex'));

test.each(vectors.pictures)('$file is $status', async ({ file, ...expected }) => {
  const { finding } = await examineFile(nodeRuntime(), read(file));
  expect(judge(finding, trusted)).toMatchObject(expected);
});

test('the payload gives its claim, and the hash of its bins', () => {
  expect(readPayload(payload)).toMatchObject({ kind: 'seal', claim: vectors.claim });
  expect([...statement.outline.texture.data]).toEqual(vectors.thumbnail.texture);
  expect(statement.thumbnail).toEqual({
    widths: vectors.thumbnail.widths,
    carried,
    hash: hashBins(headerOf(statement), bins),
  });
});

test('the bins have their edges, their syndrome and their ceilings', () => {
  const { origins, widths, last } = quantiserOf(statement.thumbnail!.widths, statement.outline.texture);
  for (const { cell, ...expected } of vectors.thumbnail.cells) {
    expect({ origin: origins[cell], width: widths[cell], last: last[cell] }).toEqual(expected);
  }
  expect([...syndromeOf(bins, carried)].map((word) => word >>> 0)).toEqual(vectors.thumbnail.syndrome);
  const ceilings = [...ceilingsOf({ bins, carried }, statement.outline.texture)];
  expect(ceilings.map((height) => (Number.isFinite(height) ? height : null))).toEqual(vectors.thumbnail.ceilings);
});

test.each(['sealed.jpg', 'recompressed.webp'])('those very bins come back from %s', async (file) => {
  const { pixels } = await nodeRuntime().codec.decode(read(file));
  const [recovered] = recoveries(pixels, AS_SEALED, statement, statement.thumbnail!, () => []);
  expect(recovered.bins).toEqual(bins);
});
