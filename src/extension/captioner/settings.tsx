/** The settings' section for the captioner: what is installed, and getting, replacing or removing it. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { formatMegabytes } from '../../captioner/plan.ts';
import { messageOf } from '../../errors.ts';
import { sendToOffscreen } from '../base/messaging/offscreen.ts';
import { t } from '../base/ui/i18n.ts';
import { Untrusted } from '../base/ui/untrusted.tsx';
import { useCaptioner } from './client.ts';
import { Download, isBusy, Problem } from './download.tsx';
import { OtherModel } from './other-model.tsx';
import { removeModel } from './protocol.ts';

export function CaptionerSettings(): JSX.Element | null {
  const { value: state, error } = useCaptioner();
  const [problem, setProblem] = useState<string>();
  if (error) return <Problem message={error} />;
  if (!state) return null;
  const { installed, partialBytes, transfer } = state;
  const busy = isBusy(transfer);
  const remove = (): Promise<void> =>
    sendToOffscreen(removeModel, null).then(
      () => setProblem(undefined),
      (cause: unknown) => setProblem(messageOf(cause)),
    );
  return (
    <div class="stack captioner-settings">
      <p aria-live="polite" data-captioner={installed ? 'installed' : 'none'}>
        {installed ? (
          <Untrusted text={t('caption_installed', { ...installed, size: formatMegabytes(installed.bytes) })} />
        ) : (
          t('caption_none')
        )}
      </p>
      {installed?.comparesBy === 'vocabulary' && <p class="muted">{t('caption_by_words')}</p>}
      {(!installed || transfer) && <Download state={state} />}
      {!busy && (installed || partialBytes > 0) && (
        <button type="button" class="danger" onClick={remove}>
          {t(installed ? 'caption_remove' : 'caption_discard', { size: formatMegabytes(partialBytes) })}
        </button>
      )}
      {problem && <Problem message={problem} />}
      <OtherModel disabled={busy} />
    </div>
  );
}
