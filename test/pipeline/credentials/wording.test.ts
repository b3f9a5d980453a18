import { expect, test } from 'vitest';
import { credentialRows } from '../../../src/pipeline/credentials/rows.ts';
import { aiClaimOf, describeLead, type FileClaims } from '../../../src/pipeline/credentials/wording.ts';
import type { Verdict } from '../../../src/pipeline/verdict/verdict.ts';
import { describeVerdict } from '../../../src/pipeline/verdict/wording.ts';
import type { Credentials } from '../../../src/provenance/c2pa/credentials.ts';

const NO_SEAL: Verdict = { status: 'no-seal' };
const sealed = (status: string, match = 'same') =>
  ({
    status,
    signer: { trust: 'trusted' },
    proof: 'thumbnail',
    content: { match, adjustments: [] },
  }) as unknown as Verdict;
const manifest = (more: Partial<Credentials>): FileClaims => ({
  credentials: { state: 'valid', issuer: 'NAME', generator: 'NAME', ai: true, aiRole: 'made', codes: [], ...more },
});
const LABEL: FileClaims = { labels: [{ kind: 'ai', aiRole: 'made', generator: 'NAME', field: 'parameters' }] };
const lead = (verdict: Verdict, claims: FileClaims) => describeLead(describeVerdict(verdict), verdict, claims);

test.each<[FileClaims, string, string]>([
  [{}, 'No seal found', 'neutral'],
  [manifest({ state: 'trusted' }), 'Made with AI, according to its Content Credentials', 'neutral'],
  [manifest({}), 'Made with AI, according to an unconfirmed signer', 'caution'],
  [manifest({ state: 'invalid', problem: 'expired' }), 'Made with AI, according to expired credentials', 'neutral'],
  [manifest({ state: 'invalid', problem: 'broken' }), 'Its Content Credentials are not valid', 'bad'],
  [LABEL, 'Labelled as made with AI', 'neutral'],
  [{ ...LABEL, ...manifest({ state: 'remote', ai: false, aiRole: undefined }) }, 'Labelled as made with AI', 'neutral'],
])('the headline without a seal, case %#', (claims, headline, tone) => {
  const wording = lead(NO_SEAL, claims);
  expect(wording).toMatchObject({ headline, tone });
  expect(JSON.stringify(wording)).not.toContain('NAME');
});

test('a seal leads, with AI beside it', () => {
  expect(lead(sealed('verified'), manifest({ state: 'trusted' }))).toMatchObject({
    headline: 'Verified',
    notes: ['Its Content Credentials say that it was made with AI.'],
  });
  expect(lead(sealed('verified'), LABEL).notes).toEqual(['An unsigned label says that it was made with AI.']);
});

test('trusted credentials outrank a stranger’s seal, and never a changed picture', () => {
  const trusted = manifest({ state: 'trusted' });
  expect(lead(sealed('unknown-signer'), trusted)).toMatchObject({
    subject: 'credentials',
    notes: [expect.stringContaining('unknown signer')],
  });
  expect(lead(sealed('altered', 'altered'), trusted)).toMatchObject({ subject: 'seal', tone: 'bad' });
});

test('a manifest that does not hold is not counted as a signed statement', () => {
  const broken = manifest({ state: 'invalid', problem: 'broken' });
  expect([aiClaimOf(manifest({})), aiClaimOf(broken), aiClaimOf(LABEL), aiClaimOf({})]).toEqual([
    'signed',
    'unsigned',
    'unsigned',
    undefined,
  ]);
  expect(lead(NO_SEAL, broken).notes.join()).not.toContain('AI');
});

test('only a listed signer is called the signer', () => {
  const firstRow = (state: Credentials['state']) => credentialRows(manifest({ state }).credentials!)[0].name;
  expect([firstRow('trusted'), firstRow('valid'), firstRow('invalid')]).toEqual([
    'Signer',
    'Calls itself',
    'Calls itself',
  ]);
});
