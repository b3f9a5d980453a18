/** The verdict: one pure function from a finding and the user's trust to a status. */
import { hexToBytes } from '@noble/hashes/utils.js';
import type { ContentMatch, Proof } from '../../compare/content-match.ts';
import type { CaptionSource, InvalidReason, SignedClaim } from '../../provenance/claim.ts';
import { keyFingerprint } from '../../trust/keys/key.ts';
import type { KnownSigner } from '../../trust/known-signer.ts';
import type { Finding, RecoveredQr } from './finding.ts';
import { gapOf, proofOf, type Gap, type RequiredProof } from './proof.ts';

export interface Signer extends KnownSigner {
  fingerprint: string;
}

interface Signed {
  signer: Signer;
  caption: string;
  captionSource: CaptionSource;
  qr: RecoveredQr;
}

export type Verdict =
  | (Signed & {
      status: 'verified' | 'partial' | 'unknown-signer' | 'revoked' | 'altered' | 'mismatch';
      claim: SignedClaim;
      content: ContentMatch;
      proof: Proof;
      /** Where no change was found, why the proof still does not cover what is shown. */
      gap?: Gap;
    })
  | (Signed & {
      status: 'signature-only' | 'revoked';
      claim?: SignedClaim;
      content?: undefined;
      proof?: undefined;
      gap?: undefined;
    })
  | { status: 'invalid'; reason: InvalidReason; qr: RecoveredQr }
  | { status: 'damaged'; qr: RecoveredQr }
  | { status: 'unsupported'; format: number; qr: RecoveredQr }
  | { status: 'no-seal' }
  | { status: 'error'; code: string; message: string };

export type Status = Verdict['status'];

const STATUS_BY_TRUST = { trusted: 'verified', untrusted: 'unknown-signer', revoked: 'revoked' } as const;
const STATUS_BY_MATCH = { altered: 'altered', different: 'mismatch' } as const;

export interface JudgeOptions {
  /** A lower rung gives `partial`, on format 1 too. */
  require?: RequiredProof;
}

export function judge(finding: Finding, known: readonly KnownSigner[], options: JudgeOptions = {}): Verdict {
  switch (finding.kind) {
    case 'nothing':
      return { status: 'no-seal' };
    case 'traces':
      return { status: 'damaged', qr: finding.qr };
    case 'newer-format':
      return { status: 'unsupported', format: finding.format, qr: finding.qr };
    case 'invalid':
      return { status: 'invalid', reason: finding.reason, qr: finding.qr };
    case 'error':
      return { status: 'error', code: finding.code, message: finding.message };
    case 'caption-only': {
      // Some key fits any signature, so only a key known beforehand makes this one valid.
      const { qr, caption, keys } = finding;
      const key = keys.find((candidate) => known.some(({ publicKey }) => publicKey === candidate));
      if (key === undefined) return { status: 'invalid', reason: 'no-matching-key', qr };
      const signer = identify(key, known);
      return { status: unboundStatus(signer), signer, caption, captionSource: 'model', qr };
    }
    case 'seal': {
      const { qr, claim, content } = finding;
      const signer = identify(claim.publicKey, known);
      const signed = { signer, caption: claim.caption, captionSource: claim.captionSource, claim, qr };
      if (!content) return { status: unboundStatus(signer), ...signed };
      const compared = { ...signed, content, proof: proofOf(content) };
      if (content.match !== 'same') return { status: STATUS_BY_MATCH[content.match], ...compared };
      const [status, gap] = [STATUS_BY_TRUST[signer.trust], gapOf(claim, content, options.require)];
      return gap ? { status: status === 'verified' ? 'partial' : status, ...compared, gap } : { status, ...compared };
    }
  }
}

function unboundStatus(signer: Signer): 'signature-only' | 'revoked' {
  return signer.trust === 'revoked' ? 'revoked' : 'signature-only';
}

/** Of several entries for one key, a revocation wins, and then trust. */
function identify(publicKey: string, known: readonly KnownSigner[]): Signer {
  const entries = known.filter((entry) => entry.publicKey === publicKey);
  const entry =
    entries.find(({ trust }) => trust === 'revoked') ??
    entries.find(({ trust }) => trust === 'trusted') ??
    entries.at(0);
  return { publicKey, trust: 'untrusted', ...entry, fingerprint: keyFingerprint(hexToBytes(publicKey)) };
}
