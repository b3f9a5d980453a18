/** A verdict in one or two words, for lists. */
import type { JSX } from 'preact';
import type { Verdict } from '../../pipeline/verdict/verdict.ts';
import { Icon } from '../base/ui/icon.tsx';
import { describeCheck } from './describe.ts';
import type { Circumstances } from './on-screen.ts';

export function VerdictChip({ verdict, record }: { verdict: Verdict; record: Circumstances }): JSX.Element {
  const { tone, label } = describeCheck(record, verdict);
  return (
    <span class="chip" data-tone={tone} data-status={verdict.status}>
      <Icon name={tone} />
      {label}
    </span>
  );
}
