/** A verdict in one or two words, for lists. */
import type { JSX } from 'preact';
import type { Verdict } from '../../pipeline/verdict/verdict.ts';
import { statusLabel } from '../../pipeline/verdict/wording.ts';
import { t } from '../base/ui/i18n.ts';
import { Icon } from '../base/ui/icon.tsx';
import { describeCheck } from './describe.ts';
import type { SourceNote } from './record.ts';

export function VerdictChip({ verdict, notes }: { verdict: Verdict; notes?: SourceNote[] }): JSX.Element {
  const { tone } = describeCheck({ notes }, verdict);
  return (
    <span class="chip" data-tone={tone} data-status={verdict.status}>
      <Icon name={tone} />
      {statusLabel(verdict.status, t)}
    </span>
  );
}
