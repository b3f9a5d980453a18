import * as v from 'valibot';
import { describe, expect, it } from 'vitest';
import { auditPicture } from '../../../src/extension/audit/messages.ts';
import { runCheck, updateCheck } from '../../../src/extension/check/messages.ts';
import { lookAtPicture } from '../../../src/extension/picking/look.ts';

const thumbnail = { width: 1, height: 1, channels: 1, data: 'AA==' };
const rect = { x: 0, y: 0, width: 1, height: 1 };
const started = { id: 'a', checkedAt: '2026-01-01T00:00:00.000Z', incognito: false };
const running = { ...started, step: 'find' };
const claim = { format: 1, publicKey: '04ab', signature: 'cd', caption: '', captionSource: 'none', date: '', ...rect };
const content = { match: 'same', adjustments: [], regions: [], signed: thumbnail, seen: thumbnail };
const seal = { kind: 'seal', qr: { payload: '00' }, claim, content };
const finished = (finding: unknown, more = {}) => ({ ...started, method: 'file', examination: { finding }, ...more });

describe.each([
  [updateCheck.name, updateCheck.request],
  [auditPicture.name, auditPicture.reply],
])('the check in %s', (_, schema) => {
  it('arrives whole, with fields and kinds that the schema does not name', () => {
    const more = { adjustments: [{ kind: 'other', by: 2 }], regions: [{ ...rect, source: 'other' }], other: 1 };
    const check = finished({ ...seal, content: { ...content, ...more } }, { notes: ['other'], other: [1] });
    expect(v.parse(schema, structuredClone(check))).toEqual(check);
  });

  it.each([
    ['nothing', null],
    ['no finding', finished(undefined)],
    ['a finding of no known kind', finished({ kind: 'verified' })],
    ['a seal without a claim', finished({ ...seal, claim: undefined })],
    ['a key that is not hex', finished({ ...seal, claim: { ...claim, publicKey: 'key' } })],
    ['a match of no known kind', finished({ ...seal, content: { ...content, match: true } })],
    ['a proof of no known kind', finished({ ...seal, content: { ...content, proof: 'total' } })],
    ['a preview on a server', finished(seal, { preview: 'https://example.org/a.png' })],
    ['a bad finding beside a step', finished({ kind: 'verified' }, { step: 'find' })],
  ])('is refused if it is or has %s', (_, check) => {
    expect(v.is(schema, check)).toBe(false);
  });
});

it('accepts a running check only with its step', () => {
  const input = { url: 'blob:a' };
  expect(v.is(updateCheck.request, running)).toBe(true);
  expect(v.is(runCheck.request, { check: running, input })).toBe(true);
  expect(v.is(runCheck.request, { check: started, input })).toBe(false);
});

it('accepts a look at the screen only with its capture inline', () => {
  const layout = { area: rect, fit: 'fill', position: '', zoom: 1 };
  const flags = { estimated: false, restyled: false, obstructed: false };
  const placement = { layout, border: rect, clip: rect, backdrop: 'white', path: [], stops: 0, ...flags };
  const look = { capture: 'data:image/png;base64,', placement, offsets: [], window: { width: 1, density: 1 } };
  expect(v.is(lookAtPicture.reply, look)).toBe(true);
  expect(v.is(lookAtPicture.reply, null)).toBe(true);
  expect(v.is(lookAtPicture.reply, { ...look, capture: 'https://example.org/a.png' })).toBe(false);
  expect(v.is(lookAtPicture.reply, { ...look, placement: {} })).toBe(false);
});
