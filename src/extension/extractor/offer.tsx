/** Under a check that found no seal: the offer to try the extra extractor, then its progress and outcome. */
import type { JSX } from 'preact';
import { wantsExtractor } from '../../pipeline/extra-extractor.ts';
import { sendToOffscreen } from '../base/messaging/offscreen.ts';
import { useStored } from '../base/storage/use-stored.ts';
import { Outcome, useAction } from '../base/ui/action.tsx';
import { t } from '../base/ui/i18n.ts';
import type { Check } from '../result/check.ts';
import type { CheckRecord } from '../result/record.ts';
import { cancelAttempt, CHANGES, readAttempts, startAttempt, type Attempt } from './protocol.ts';
import { readExtractor, watchExtractor } from './store.ts';

/** Shows nothing unless the user has an extractor and the checked bytes are still held. */
export function ExtractorOffer({ check }: { check: CheckRecord & Partial<Check> }): JSX.Element | null {
  const { value: stored } = useStored(readExtractor, watchExtractor);
  if (!stored || !check.fileUrl || !wantsExtractor(check.examination)) return null;
  return <Offer key={check.id} check={{ incognito: false, ...check }} />;
}

function Offer({ check }: { check: Check }): JSX.Element {
  const attempt = useStored(read, watch).value?.[check.id];
  const action = useAction();
  const running = attempt?.stage === 'running';
  const act = (): void =>
    action.run(() => (running ? sendToOffscreen(cancelAttempt, null) : sendToOffscreen(startAttempt, check)));
  return (
    <div class="stack" data-extractor={attempt?.stage ?? 'offer'}>
      {running && (
        <>
          <p>{t('extractor_running', { percent: String(Math.floor(100 * attempt.share)) })}</p>
          <progress aria-label={t('extractor_heading')} value={attempt.share} max={1} />
        </>
      )}
      <Outcome
        action={{
          done: attempt?.stage === 'nothing' && t('extractor_nothing'),
          error: action.error ?? (attempt?.stage === 'failed' ? attempt.message : undefined),
        }}
      />
      {/* One button through every stage, so that the keyboard's focus stays on it. */}
      <div class="row">
        <button type="button" onClick={act}>
          {t(running ? 'extractor_cancel' : 'extractor_try')}
        </button>
      </div>
    </div>
  );
}

function read(): Promise<Record<string, Attempt>> {
  return sendToOffscreen(readAttempts, null);
}

function watch(listener: () => void): () => void {
  const changes = new BroadcastChannel(CHANGES);
  changes.addEventListener('message', listener);
  return () => changes.close();
}
