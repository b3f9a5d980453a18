/** One past check: a line that unfolds into the whole verdict. */
import type { JSX } from 'preact';
import { useId, useState } from 'preact/hooks';
import type { Verdict } from '../../pipeline/verdict/verdict.ts';
import { formatTime, t } from '../base/ui/i18n.ts';
import { SignerName } from '../base/ui/signer-name.tsx';
import { Untrusted } from '../base/ui/untrusted.tsx';
import { CheckView } from '../check-view/check-view.tsx';
import { ClaimChips } from '../credentials/chips.tsx';
import type { CheckRecord } from '../result/record.ts';
import { VerdictChip } from '../result/verdict-chip.tsx';

interface Props {
  record: CheckRecord;
  verdict: Verdict;
  onRemove: () => void;
}

export function HistoryRow({ record, verdict, onRemove }: Props): JSX.Element {
  const [open, setOpen] = useState(false);
  const id = useId();
  const source = record.fileName ?? record.pageUrl ?? record.imageUrl;
  // The signer of an altered or foreign picture did not make it, and may not have made an unproven one.
  const credited = 'signer' in verdict && verdict.content?.match === 'same' && !verdict.gap ? verdict : undefined;
  return (
    <li class="history-row">
      <div class="history-thumbnail">{record.preview && <img src={record.preview} alt="" loading="lazy" />}</div>
      <div id={id} class="history-summary">
        <p class="row">
          <VerdictChip verdict={verdict} record={record} />
          <ClaimChips record={record} />
          {credited && (
            <strong>
              <SignerName signer={credited.signer} />
            </strong>
          )}
        </p>
        {credited?.caption && <Untrusted text={credited.caption} />}
        {source && (
          <p class="muted small">
            <Untrusted text={source} />
          </p>
        )}
        <time class="muted small" dateTime={record.checkedAt}>
          {formatTime(record.checkedAt)}
        </time>
      </div>
      <div class="row">
        <button type="button" aria-expanded={open} aria-describedby={id} onClick={() => setOpen(!open)}>
          {t('history_details')}
        </button>
        <button type="button" class="quiet" aria-describedby={id} onClick={onRemove}>
          {t('history_delete')}
        </button>
      </div>
      {open && (
        <div class="history-details">
          <CheckView check={record} />
        </div>
      )}
    </li>
  );
}
