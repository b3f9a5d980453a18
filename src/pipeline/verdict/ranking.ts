/** Which of several findings in one file speaks for it. */
import type { Examination, Finding } from './finding.ts';

export type Findings = Pick<Examination, 'finding' | 'others'>;

/** A changed picture comes first, so that an intact one beside it cannot hide it. Then the largest. */
function weightOf(finding: Finding): number {
  if (finding.kind !== 'seal' || !finding.content) return 0;
  const { match, part } = finding.content;
  return (match === 'same' ? 0 : 1) + (part ? part.width * part.height : 1);
}

/** What is not a valid seal names no place and no signer, so it counts only where there is nothing else. */
export function ranked(findings: Finding[]): Findings {
  const [finding = { kind: 'nothing' }, ...rest] = findings.toSorted((a, b) => weightOf(b) - weightOf(a));
  const others = rest.filter(({ kind }) => kind === 'seal');
  return others.length > 0 ? { finding, others } : { finding };
}
