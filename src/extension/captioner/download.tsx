/** Getting the captioner: the offer with its size, then progress, cancel and retry. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { DEFAULT_MODEL_BYTES } from '../../captioner/catalogue.ts';
import { DEFAULT_HUB } from '../../captioner/hub.ts';
import { formatMegabytes } from '../../captioner/plan.ts';
import { messageOf } from '../../errors.ts';
import { sendToOffscreen } from '../base/messaging/offscreen.ts';
import { Notice } from '../base/ui/components.tsx';
import { t } from '../base/ui/i18n.ts';
import { Icon } from '../base/ui/icon.tsx';
import { Untrusted } from '../base/ui/untrusted.tsx';
import { useCaptioner } from './client.ts';
import { cancelDownload, dismissDownload, startDownload, type CaptionerState, type Transfer } from './protocol.ts';
import './caption.css';

/** The one-click offer, for any page. It shows nothing once there is a captioner. */
export function CaptionerDownload(): JSX.Element | null {
  const { value: state, error } = useCaptioner();
  if (error) return <Problem message={error} />;
  return state && !state.installed ? <Download state={state} /> : null;
}

export function Download({ state: { transfer } }: { state: CaptionerState }): JSX.Element {
  const [error, setError] = useState<string>();
  const busy = isBusy(transfer);
  const fail = (cause: unknown): void => setError(messageOf(cause));
  const act = (): void => {
    setError(undefined);
    const sent = busy ? sendToOffscreen(cancelDownload, null) : sendToOffscreen(startDownload, transfer ? null : HUB);
    sent.catch(fail);
  };
  const size = formatMegabytes(DEFAULT_MODEL_BYTES);
  return (
    <div class="stack captioner-download" data-stage={transfer?.stage ?? 'offer'}>
      {transfer ? (
        <Progress transfer={transfer} />
      ) : (
        <p class="muted">{t('caption_offer', { host: new URL(DEFAULT_HUB).host })}</p>
      )}
      {error && <Problem message={error} />}
      {/* One button through every stage, so that the keyboard's focus stays on it. */}
      <div class="row">
        <button type="button" onClick={act}>
          {!busy && <Icon name="download" />}
          {t(BUTTONS[transfer?.stage ?? 'offer'], { size })}
        </button>
        {transfer && !busy && (
          <button type="button" class="quiet" onClick={() => sendToOffscreen(dismissDownload, null).catch(fail)}>
            {t('caption_dismiss')}
          </button>
        )}
      </div>
    </div>
  );
}

const HUB = { kind: 'hub' } as const;

const BUTTONS = {
  offer: 'caption_download',
  fetching: 'caption_cancel',
  testing: 'caption_cancel',
  failed: 'caption_retry',
  cancelled: 'caption_resume',
};

export function isBusy(transfer: Transfer | undefined): boolean {
  return transfer?.stage === 'fetching' || transfer?.stage === 'testing';
}

function Progress({ transfer }: { transfer: Transfer }): JSX.Element {
  if (transfer.stage === 'failed') return <Problem message={transfer.message} />;
  if (transfer.stage === 'cancelled') return <p aria-live="polite">{t('caption_cancelled')}</p>;
  const { loaded = 0, bytes = undefined } = transfer.stage === 'fetching' ? transfer : {};
  const sizes = { loaded: formatMegabytes(loaded), size: formatMegabytes(bytes ?? 0) };
  const fetching = bytes ? 'caption_progress' : loaded ? 'caption_progress_unsized' : 'caption_connecting';
  return (
    <>
      <p>{t(transfer.stage === 'testing' ? 'caption_testing' : fetching, sizes)}</p>
      {bytes ? (
        <progress key="sized" aria-label={t('caption_progress_label')} value={loaded} max={bytes} />
      ) : (
        <progress key="unsized" aria-label={t('caption_progress_label')} />
      )}
    </>
  );
}

export function Problem({ message }: { message: string }): JSX.Element {
  return (
    <div role="alert">
      <Notice tone="caution">
        <Untrusted text={message} />
      </Notice>
    </div>
  );
}
