/** Chooses among the seals of a file that holds several. Each button gives its seal's verdict. */
import type { JSX } from 'preact';
import type { Verdict } from '../../pipeline/verdict/verdict.ts';
import { t } from '../base/ui/i18n.ts';
import type { CheckRecord } from '../result/record.ts';
import { VerdictChip } from '../result/verdict-chip.tsx';

interface Props {
  record: CheckRecord;
  verdicts: Verdict[];
  chosen: number;
  onChoose: (index: number) => void;
}

export function SealChoice({ record, verdicts, chosen, onChoose }: Props): JSX.Element {
  return (
    <div class="row seals" role="group" aria-label={t('view_seals', { count: verdicts.length })}>
      {verdicts.map((verdict, index) => (
        <button key={index} type="button" class="small" aria-pressed={index === chosen} onClick={() => onChoose(index)}>
          {t('seal_number', { number: index + 1 })}
          <VerdictChip verdict={verdict} record={record} />
        </button>
      ))}
    </div>
  );
}
