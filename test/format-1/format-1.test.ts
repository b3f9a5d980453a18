/**
 * Format 1 and the model inn-1 are fixed. Every release must pass this file with it, vectors.json and the pictures
 * unchanged. The pictures were sealed from test/fixtures/photos, which has their credits, with a key that is gone.
 */
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { nodeRuntime } from '../../src/node/runtime.ts';
import { drawQr } from '../../src/pipeline/evidence/qr.ts';
import { bareQr } from '../../src/pipeline/recovered-qr.ts';
import { judge } from '../../src/pipeline/verdict/verdict.ts';
import { examineFile, examinePattern } from '../../src/pipeline/verify.ts';
import { decodeStatement } from '../../src/provenance/statement.ts';
import vectors from './vectors.json';

const read = (path: string) => readFileSync(new URL(path, import.meta.url));
const trusted = [{ publicKey: vectors.publicKey, trust: 'trusted' as const }];

test('the released extractor is unchanged', () => {
  const digest = createHash('sha256').update(read('../../models/inn-1-extract.onnx')).digest('hex');
  expect(digest).toBe('47cd84c7516266bfdf5c5509aa0107512d3bbeba073c9a2df1288033e318dbc8');
});

test.each(vectors.pictures)('$file is $status', async ({ file, adjustments, ...expected }) => {
  const { finding } = await examineFile(nodeRuntime(), read(`pictures/${file}`));
  const content = adjustments && { content: { adjustments: adjustments.map((kind) => ({ kind })) } };
  expect(judge(finding, trusted)).toMatchObject({ ...expected, ...content });
});

test.each(vectors.payloads)('as a bare QR, $name is $status', ({ payload, status, claim, samples }) => {
  const bytes = Buffer.from(payload, 'hex');
  const { finding } = examinePattern(drawQr(bareQr(bytes).clean!));
  expect(judge(finding, trusted)).toMatchObject({ status, ...(claim && { claim }) });

  // Every 21st sample of each plane of the outline.
  for (const [plane, values] of Object.entries(samples ?? {})) {
    const { data } = decodeStatement(bytes.subarray(0, -64)).outline[plane];
    values.forEach((value, index) => expect(data[21 * index]).toBeCloseTo(value, 1));
  }
});
