/** Choosing another model, a mirror or a local folder. Its size is stated before it is fetched. */
import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { DEFAULT_MODEL, PAPER_MODEL } from '../../captioner/catalogue.ts';
import { DEFAULT_HUB } from '../../captioner/hub.ts';
import { MODEL_PATHS } from '../../captioner/layout.ts';
import { formatMegabytes } from '../../captioner/plan.ts';
import { messageOf } from '../../errors.ts';
import { sendToOffscreen } from '../base/messaging/offscreen.ts';
import { t } from '../base/ui/i18n.ts';
import { Problem } from './download.tsx';
import { measureModel, startDownload, type Choice } from './protocol.ts';

type Step =
  | { name: 'measuring' }
  | { name: 'measured'; choice: Choice; bytes: number | null }
  | { name: 'failed'; message: string };

export function OtherModel({ disabled }: { disabled: boolean }): JSX.Element {
  const [step, setStep] = useState<Step>();
  const turn = useRef(0);
  const folderInput = useRef<HTMLInputElement>(null);
  const failure = (cause: unknown): Step => ({ name: 'failed', message: messageOf(cause) });

  /** An edit voids the size that was stated, and any answer still on its way. */
  function reset(): void {
    turn.current++;
    setStep(undefined);
  }

  async function measure(choice: Choice): Promise<void> {
    const mine = ++turn.current;
    setStep({ name: 'measuring' });
    const next = await sendToOffscreen(measureModel, choice).then(
      (bytes): Step => ({ name: 'measured', choice, bytes }),
      failure,
    );
    if (mine === turn.current) setStep(next);
  }

  function onSubmit(event: Event): void {
    event.preventDefault();
    const form = new FormData(event.currentTarget as HTMLFormElement);
    const field = (name: string): string | undefined => String(form.get(name)).trim() || undefined;
    void measure({ kind: 'hub', model: field('model'), mirror: field('mirror') });
  }

  function onFolder(): void {
    const input = folderInput.current;
    if (!input?.files?.length) return;
    void measure(folderChoice([...input.files]));
    input.value = '';
  }

  function start(choice: Choice): void {
    sendToOffscreen(startDownload, choice).then(reset, (cause: unknown) => setStep(failure(cause)));
  }

  return (
    <details>
      <summary>{t('caption_other')}</summary>
      <form class="stack captioner-other" onSubmit={onSubmit}>
        <label class="field">
          {t('caption_model')}
          <input name="model" list="offered-models" placeholder={DEFAULT_MODEL} spellcheck={false} onInput={reset} />
        </label>
        <datalist id="offered-models">
          <option value={DEFAULT_MODEL}>{t('caption_model_default')}</option>
          <option value={PAPER_MODEL}>{t('caption_model_paper')}</option>
        </datalist>
        <label class="field">
          {t('caption_mirror')}
          <input name="mirror" placeholder={DEFAULT_HUB} spellcheck={false} onInput={reset} />
        </label>
        <div class="row">
          <button disabled={disabled}>{t('caption_measure')}</button>
          <button type="button" disabled={disabled} onClick={() => folderInput.current?.click()}>
            {t('caption_folder')}
          </button>
          <input type="file" hidden ref={folderInput} onChange={onFolder} {...{ webkitdirectory: true }} />
        </div>
        <div aria-live="polite">
          {step?.name === 'measuring' && <p class="muted">{t('caption_connecting')}</p>}
          {step?.name === 'measured' && (
            <button type="button" class="primary" disabled={disabled} onClick={() => start(step.choice)}>
              {t(step.choice.kind === 'hub' ? 'caption_get' : 'caption_copy', {
                size: step.bytes === null ? t('caption_size_unknown') : formatMegabytes(step.bytes),
              })}
            </button>
          )}
        </div>
        {step?.name === 'failed' && <Problem message={step.message} />}
      </form>
    </details>
  );
}

function folderChoice(chosen: File[]): Choice {
  const [name] = chosen[0].webkitRelativePath.split('/');
  const files = chosen
    .map((file) => ({ file, path: file.webkitRelativePath.slice(name.length + 1) }))
    .filter(({ path }) => MODEL_PATHS.includes(path))
    .map(({ file, path }) => ({ path, url: URL.createObjectURL(file), modified: file.lastModified }));
  return { kind: 'folder', name, files };
}
