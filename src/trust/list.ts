/** The JSON trust list, as specified in docs/trust.md. A list is accepted whole or not at all. */
import { bytesToHex, hexToBytes } from '@noble/hashes/utils.js';
import { base64 } from '@scure/base';
import * as v from 'valibot';
import { MetasealError, messageOf } from '../errors.ts';
import { safeJson } from '../text/display.ts';
import { describeIssue, isRecord } from '../text/json.ts';
import { spkiOf } from './keys/key.ts';
import { parsePublicKey } from './keys/parse.ts';
import type { KnownSigner } from './known-signer.ts';
import { addressesOf, withAddresses } from './originals.ts';
import { checkSignerCount, fingerprintOf, tidyName, TRUST_LEVELS } from './signer.ts';

const FORMAT = 'metaseal-trust-list';
const VERSION = 1;

/** Unknown members are refused: `"revoked": true`, passed over, would leave a key trusted. */
const ENTRY = v.strictObject(
  {
    key: v.union([v.string(), v.record(v.string(), v.unknown())]),
    name: v.nullish(v.string()),
    trust: v.optional(v.picklist(TRUST_LEVELS), 'trusted'),
    fingerprint: v.nullish(v.string()),
    comment: v.nullish(v.string()),
  },
  'a signer has a key, and may have name, trust, fingerprint and comment',
);
const LIST = v.object({ format: v.literal(FORMAT), version: v.literal(VERSION), signers: v.array(ENTRY) });

export function isTrustList(json: unknown): json is Record<string, unknown> {
  return isRecord(json) && ('format' in json || 'signers' in json);
}

export function readTrustList(json: Record<string, unknown>): KnownSigner[] {
  if (json.format === FORMAT && typeof json.version === 'number' && json.version > VERSION) {
    throw new MetasealError(
      'newer-trust-list',
      `This trust list has version ${json.version}, which is newer than this release reads. Update metaseal.`,
    );
  }
  if (Array.isArray(json.signers)) checkSignerCount(json.signers.length);
  const parsed = v.safeParse(LIST, json, { abortEarly: true });
  if (!parsed.success) {
    throw new MetasealError(
      'bad-trust-list',
      `This trust list is malformed at ${describeIssue(parsed.issues[0])}. Correct it, or ask its publisher to.`,
    );
  }
  const signers = parsed.output.signers.map((entry, index) => {
    try {
      return readEntry(entry);
    } catch (cause) {
      throw new MetasealError('bad-trust-list', `Signer ${index + 1} of this list: ${messageOf(cause)}`, { cause });
    }
  });
  return withAddresses(signers, json.originals);
}

function readEntry({ key, name, trust, fingerprint }: v.InferOutput<typeof ENTRY>): KnownSigner {
  const publicKey = bytesToHex(parsePublicKey(typeof key === 'string' ? key : JSON.stringify(key)));
  if (fingerprint && fingerprint.replace(/[\s:]/g, '').toLowerCase() !== fingerprintOf({ publicKey })) {
    throw new Error('The fingerprint is not that of the key. Find out which of the two is wrong.');
  }
  return { publicKey, trust, name: tidyName(name) };
}

export function writeTrustList(signers: readonly KnownSigner[]): string {
  const entries = signers.map((signer) => ({
    name: signer.name,
    trust: signer.trust,
    key: base64.encode(spkiOf(hexToBytes(signer.publicKey))),
    fingerprint: fingerprintOf(signer),
  }));
  return `${safeJson({ format: FORMAT, version: VERSION, signers: entries, originals: addressesOf(signers) }, 2)}\n`;
}
