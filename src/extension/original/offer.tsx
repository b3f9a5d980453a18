/** Offers to compare a checked copy with its original: the signer's published one, or a file that the user has. */
import type { JSX } from 'preact';
import { useId, useState } from 'preact/hooks';
import { describeOriginal } from '../../pipeline/original/outcome.ts';
import { useStored } from '../base/storage/use-stored.ts';
import { Outcome, useAction } from '../base/ui/action.tsx';
import { Notice } from '../base/ui/components.tsx';
import { t } from '../base/ui/i18n.ts';
import { Untrusted } from '../base/ui/untrusted.tsx';
import type { Check } from '../result/check.ts';
import type { CheckRecord } from '../result/record.ts';
import { useKnownSigners } from '../trust/use-trust.ts';
import {
  isSameChoice,
  readStandingChoices,
  setStandingChoice,
  watchStandingChoices,
  type StandingChoice,
} from './standing.ts';
import { awaitingOriginal, compareWithFile, compareWithPublished, hostOf } from './start.ts';
import './original.css';

export function OriginalOffer({ check: shown }: { check: CheckRecord & Partial<Check> }): JSX.Element | null {
  const { signers = [] } = useKnownSigners();
  const action = useAction();
  const [dragging, setDragging] = useState(false);
  const heading = useId();
  const seal = awaitingOriginal(shown);
  if (!seal) return null;
  const host = hostOf(seal, signers);
  if (!shown.fileUrl) {
    return host ? <p class="muted small">{t(shown.incognito ? 'original_private' : 'original_check_again')}</p> : null;
  }

  const check = { incognito: false, ...shown };
  const busy = action.busy || check.comparing === true;
  const take = (file: File | undefined): void => {
    if (file && !busy) action.run(() => compareWithFile(check, file));
  };
  // The input is made on demand, so that the page's one file input stays that of the picture to check.
  const choose = (): void => {
    const input = Object.assign(document.createElement('input'), { type: 'file' });
    input.onchange = () => take(input.files?.[0]);
    input.click();
  };
  // The page's own drop zone would take the file for the next picture to check.
  const onDrag = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    event.stopPropagation();
    setDragging(event.type === 'dragover');
    if (event.type === 'drop') take(event.dataTransfer.files[0]);
  };
  const refused = !busy && check.examination.original;
  return (
    <section
      class="original-offer stack"
      aria-labelledby={heading}
      data-dragging={dragging || undefined}
      onDragOver={onDrag}
      onDragLeave={onDrag}
      onDrop={onDrag}
    >
      <h3 id={heading}>{t('original_heading')}</h3>
      <p class="muted small">{host ? t('original_tells', { host: host.host }) : t('original_ask')}</p>
      <div class="row">
        {host && (
          <button
            type="button"
            class="primary"
            aria-disabled={busy}
            onClick={() => busy || action.run(() => compareWithPublished(check))}
          >
            {t('original_compare')}
          </button>
        )}
        <button type="button" onClick={choose}>
          {t('original_choose')}
        </button>
      </div>
      {host && <Always choice={host} />}
      <div aria-live="polite" class={busy || refused ? undefined : 'visually-hidden'}>
        {busy && <progress aria-label={t('original_comparing')} />}
        {refused && (
          <Notice tone="caution">
            <Untrusted text={describeOriginal(refused, t)} /> {t('original_unchanged')}
          </Notice>
        )}
      </div>
      <Outcome action={action} />
    </section>
  );
}

function Always({ choice }: { choice: StandingChoice }): JSX.Element {
  const { value: choices = [] } = useStored(readStandingChoices, watchStandingChoices);
  return (
    <label class="choice small">
      <input
        type="checkbox"
        checked={choices.some((other) => isSameChoice(other, choice))}
        onChange={({ currentTarget }) => void setStandingChoice(choice, currentTarget.checked)}
      />
      {t('original_always')}
    </label>
  );
}
