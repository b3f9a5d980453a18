/** A signed payload that anyone has changed is valid under no key at all. */
import { expect, it } from 'vitest';
import { malleated, statusOfPayload, withBitFlipped } from '../../bench/forgeries/payloads.ts';
import { payloadFor } from '../../bench/signer.ts';
import { photoPixels } from '../../support/photos.ts';

const payload = payloadFor(await photoPixels('cat'));

it('is valid as it was signed', () => {
  expect(statusOfPayload(payload)).toBe('signature-only');
});

it('is not valid with a bit flipped in any byte', () => {
  for (let byte = 0; byte < payload.length; byte++) {
    const status = statusOfPayload(withBitFlipped(payload, 8 * byte + (byte % 8)));
    // The second byte is the format's number.
    expect(status, `byte ${byte}`).toBe(byte === 1 ? 'unsupported' : 'invalid');
  }
});

it("is not valid with a malleated signature, another length, or another trusted key's id", () => {
  expect(new Set(malleated(payload).map(statusOfPayload))).toEqual(new Set(['invalid']));
});
