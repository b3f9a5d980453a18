/** How a manifest names a seal, and the proof that the seal's key signed this very file. */
import { equalBytes } from '@noble/curves/utils.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { hexToBytes } from '@noble/hashes/utils.js';
import { base64 } from '@scure/base';
import * as v from 'valibot';
import { unlessMalformed } from '../../image/files/bytes.ts';
import { hashOfBlocks, manifestRange } from './blocks.ts';
import { certificatePem, readCertificate } from './certificate.ts';
import { offlineSettings, type C2paLibrary } from './library.ts';
import { assertionsNamed, parseReport, type Report } from './report.ts';
import { problemIn } from './summary.ts';

const ALGORITHM = 'org.metaseal.inn-1';
const SEAL_ASSERTION = 'org.metaseal.seal';

const SealSchema = v.object({
  /** SHA-256 of the seal's payload, in base64. */
  payload: v.string(),
  /** The signer's certificate: DER in base64. */
  certificate: v.string(),
  /** The hashes of the file's blocks in these roles. */
  picture: v.string(),
  label: v.string(),
});
const DataHashSchema = v.object({ exclusions: v.strictTuple([v.object({ start: v.number(), length: v.number() })]) });

/** The seal that a picture carries, in hex. */
export interface SealIdentity {
  payload: string;
  publicKey: string;
}

export type Binding =
  /** The seal's key signed these bytes, for this seal. */
  | 'exact'
  /** It signed a file with the same compressed picture and other metadata. */
  | 'metadata-edited'
  /** It signed another file. */
  | 'file-edited'
  /** The manifest does not hold, so nobody can be said to have signed it. */
  | 'damaged'
  | 'other-key'
  | 'other-seal';

/** The soft binding that any validator understands, and what `bindingOf` needs. `file` has no manifest yet. */
export function sealAssertions(payload: Uint8Array, certificate: Uint8Array, file: Uint8Array): object[] {
  const id = sha256(payload);
  const seal: v.InferOutput<typeof SealSchema> = {
    payload: base64.encode(id),
    certificate: base64.encode(certificate),
    picture: hashOfBlocks(file, 'picture'),
    label: hashOfBlocks(file, 'label'),
  };
  return [
    { label: 'c2pa.soft-binding', data: { alg: ALGORITHM, blocks: [{ scope: {}, value: [...id] }] }, created: true },
    { label: SEAL_ASSERTION, data: seal, created: true },
  ];
}

/** Undefined if the manifest names no seal. `type` is the file's media type. */
export async function bindingOf(
  library: C2paLibrary,
  { type, file }: { type: string; file: Uint8Array },
  report: Report,
  seal: SealIdentity | undefined,
): Promise<Binding | undefined> {
  const named = assertionsNamed(report.active, SEAL_ASSERTION).find((data) => v.is(SealSchema, data));
  if (!named) return undefined;
  if (!seal || named.payload !== base64.encode(sha256(hexToBytes(seal.payload)))) return 'other-seal';
  const certificate = unlessMalformed(() => readCertificate(base64.decode(named.certificate)));
  if (!certificate?.publicKey || !equalBytes(certificate.publicKey, hexToBytes(seal.publicKey))) return 'other-key';

  // Anyone can copy that certificate into a manifest. With it as the only one allowed, and no anchors, the validator
  // says "trusted" only if it checked the signature with this very certificate.
  const allowed = { trust_kind: 'manifest', trust_anchors: '', allowed_list: certificatePem(certificate.der) };
  const settings = offlineSettings({ trust: { anchors: [allowed] } });
  const { own, deltas, assertions } = parseReport(await library.read({ type, file, settings }));
  const passed = (code: string): boolean => own.success.some((status) => status.code === code);
  const failed = (code: string): boolean => own.failure.some((status) => status.code === code);
  const problem = problemIn([...own.failure, ...deltas.failure].filter(({ code }) => !isAboutCertificate(code)));
  if (problem === 'broken') return 'damaged';
  // The seal's key needs no certificate to vouch for it, so expiry changes nothing. The validator then still checks the
  // signer and the signature, but reports only their failures.
  const signed = failed('signingCredential.expired')
    ? !failed('signingCredential.untrusted')
    : passed('signingCredential.trusted') && passed('claimSignature.validated');
  if (!signed) return 'other-key';
  if (problem) return named.picture === hashOfBlocks(file, 'picture') ? 'metadata-edited' : 'file-edited';

  const range = manifestRange(file);
  const wholeFile = passed('assertion.dataHash.match')
    ? excludesOnly(assertions['c2pa.hash.data'], range)
    : passed('assertion.bmffHash.match') && range !== undefined && named.label === hashOfBlocks(file, 'label');
  return wholeFile ? 'exact' : 'file-edited';
}

function isAboutCertificate(code: string): boolean {
  return code.startsWith('signingCredential.') || code === 'claimSignature.outsideValidity';
}

/** The hash leaves out the manifest's own bytes. Nothing else may lie there, where a decoder would read it. */
function excludesOnly(dataHash: unknown, manifest: { start: number; length: number } | undefined): boolean {
  if (!manifest || !v.is(DataHashSchema, dataHash)) return false;
  const [{ start, length }] = dataHash.exclusions;
  // WebP pads a chunk to an even length, outside the exclusion.
  return start === manifest.start && (length === manifest.length || length + (length & 1) === manifest.length);
}
