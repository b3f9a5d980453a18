import { expect, test } from 'vitest';
import type { Examined } from '../../../src/extension/engine/jobs.ts';
import { examineBest } from '../../../src/extension/picking/examine-best.ts';
import type { Obtained } from '../../../src/extension/picking/obtain.ts';

const seal = (match: string, proof = 'outline', payload = '01') => ({
  kind: 'seal',
  qr: { payload },
  content: { match, proof },
});
const NOTHING = { kind: 'nothing' };
const TRACES = { kind: 'traces', qr: {} };

async function chosen(findings: Record<string, object>) {
  const obtained = (url: string): Obtained | undefined =>
    url in findings ? { file: new Blob([url]), url, method: 'download', notes: [] } : undefined;
  const candidates = { shown: obtained('shown')!, larger: obtained('larger'), cover: obtained('cover') };
  const examine = async (file: Blob) => ({ examination: { finding: findings[await file.text()] } }) as Examined;
  return (await examineBest(candidates, examine)).url;
}

test.each([
  ['is too small for a seal', NOTHING, seal('same'), 'larger'],
  ['holds only traces', TRACES, seal('same'), 'larger'],
  ['proves less', seal('same'), seal('same', 'thumbnail'), 'larger'],
  ['is too small to show an edit', seal('same'), seal('altered'), 'larger'],
  ['proves more', seal('same', 'thumbnail'), seal('same'), 'shown'],
  ['is altered', seal('altered'), seal('same', 'exact'), 'shown'],
  ['has another seal', seal('same', 'outline', '02'), seal('same'), 'shown'],
  ['has a bad signature', { kind: 'invalid', qr: { payload: '02' } }, seal('same'), 'shown'],
  ['alone is sealed', seal('same'), NOTHING, 'shown'],
])('where the file shown %s', async (_, shown, larger, expected) => {
  expect(await chosen({ shown, larger })).toBe(expected);
});

test('a cover counts only if no seal shows through it', async () => {
  expect(await chosen({ shown: seal('same'), cover: NOTHING })).toBe('cover');
  expect(await chosen({ shown: seal('same'), cover: seal('altered') })).toBe('shown');
});
