/** Whether what was proven covers what is shown. docs/security.md argues each rung. */
import { isMild, type ContentMatch, type Proof } from '../../compare/content-match.ts';
import type { SignedClaim } from '../../provenance/claim.ts';
import { MetasealError } from '../../errors.ts';

/** Lowest first. */
const RUNGS: readonly Proof[] = ['outline', 'thumbnail', 'original', 'exact'];

export const REQUIRABLE = ['exact', 'original', 'thumbnail'] as const;
export type RequiredProof = (typeof REQUIRABLE)[number];

/** Why a picture in which no change was found is still not covered. */
export type Gap =
  /** The sealed picture is a part of the file. */
  | 'part'
  /** Only the outline was compared. */
  | 'outline'
  /** The copy is too degraded to compare with its original. */
  | 'degraded'
  /** The caller required a higher rung. */
  | 'required';

/** Findings that were stored without a rung compared the outline. */
export function proofOf({ proof = 'outline' }: ContentMatch): Proof {
  return proof;
}

export function checkRequired(required: RequiredProof | undefined): void {
  if (required === undefined || REQUIRABLE.includes(required)) return;
  throw new MetasealError('bad-usage', `The required proof must be one of ${REQUIRABLE.join(', ')}.`);
}

export function gapOf({ format }: SignedClaim, content: ContentMatch, required?: RequiredProof): Gap | undefined {
  const proof = proofOf(content);
  if (content.part) return 'part';
  if (content.shortfall === 'degraded') return 'degraded';
  // Format 1 has no rung above the outline.
  if (proof === 'outline' && !(format === 1 && content.adjustments.every(isMild))) return 'outline';
  return required && RUNGS.indexOf(proof) < RUNGS.indexOf(required) ? 'required' : undefined;
}
