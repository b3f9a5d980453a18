import { expect, it } from 'vitest';
import { changedAreas } from '../../../src/extension/report/areas.ts';
import { auditCsv, auditJson } from '../../../src/extension/report/audit-file.ts';
import type { CheckRecord } from '../../../src/extension/result/record.ts';

const checkedAt = '2026-03-01T12:00:00.000Z';
const records: CheckRecord[] = [
  {
    id: '1',
    checkedAt,
    method: 'page',
    imageUrl: `data:image/png;base64,${'A'.repeat(100_000)}`,
    notes: ['unconfirmed'],
    examination: { finding: { kind: 'nothing' }, quick: true },
  },
  {
    id: '2',
    checkedAt,
    method: 'file',
    fileName: '@SUM(A1)\n.jpg',
    examination: { finding: { kind: 'error', code: 'empty-file', message: 'Empty, sadly.' } },
  },
];

it('writes one safe CSV row a check, with its caveats and without a whole picture in an address', () => {
  expect(auditCsv(records, []).split('\r\n').slice(1)).toEqual([
    `${checkedAt},no-seal,No seal found,,"data:image/png;base64,…",,,,,,,,,,page,unconfirmed quick,,,,false,,,,`,
    `${checkedAt},error,The check could not run,,,'@SUM(A1) .jpg,,,,,,,,,file,,,"Empty, sadly.",,true,,,,`,
    '',
  ]);
});

it('keeps text exactly in JSON', () => {
  const audit = JSON.parse(auditJson(records, []));
  expect(audit).toMatchObject({ version: 1, checks: [{ status: 'no-seal' }, { fileName: '@SUM(A1)\n.jpg' }] });
});

it('joins changed regions that touch, also through a third', () => {
  const square = { y: 0, width: 0.25, height: 0.25 };
  const apart = { ...square, x: 0, y: 0.5 };
  const areas = changedAreas([
    { ...apart, source: 'outside' },
    { ...square, x: 0, source: 'damage' },
    { ...square, x: 0.5, source: 'damage' },
    { ...square, x: 0.25, source: 'fingerprint' },
  ]);
  expect(areas).toEqual([
    { ...square, x: 0, width: 0.75, sources: ['damage', 'fingerprint'] },
    { ...apart, sources: ['outside'] },
  ]);
});
