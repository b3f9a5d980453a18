/** The seals of one check. A screenshot or a collage can hold several. */
import type { Region } from '../../image/pixels.ts';
import type { Examination } from '../../pipeline/verdict/finding.ts';
import { judge, type Verdict } from '../../pipeline/verdict/verdict.ts';
import { LUMA_SIZE } from '../../provenance/outline/appearance.ts';
import type { KnownSigner } from '../../trust/known-signer.ts';

/** The first is the check's own verdict. */
export function verdictsOf({ finding, others = [] }: Examination, signers: readonly KnownSigner[]): Verdict[] {
  return [finding, ...others].map((one) => judge(one, signers));
}

/** Where the sealed picture lies, if the file shows more than it. */
export function partOf(verdict: Verdict): Region | undefined {
  return 'signer' in verdict ? verdict.content?.part : undefined;
}

/** Which signed picture a verdict can show. Its wording is `signed_<kind>`. */
export function signedKind({ signed }: { signed: { width: number } }): 'thumbnail' | 'outline' {
  return signed.width > LUMA_SIZE ? 'thumbnail' : 'outline';
}
