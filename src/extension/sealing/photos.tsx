/** Takes photos and the options for sealing them, and lists the outcomes. */
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import type { OutputFormat } from '../../image/files/codec.ts';
import { FORMAT_NAMES } from '../../image/files/format.ts';
import type { Strength } from '../../pipeline/seal.ts';
import type { PrivateKey } from '../../trust/keys/key.ts';
import { Outcome, submitting, useAction } from '../base/ui/action.tsx';
import { DropZone } from '../base/ui/drop-zone.tsx';
import { t } from '../base/ui/i18n.ts';
import { CaptionerDownload } from '../captioner/download.tsx';
import { CredentialFields, credentialOptions } from '../credentials/seal-fields.tsx';
import { PhotoRow } from './photo-row.tsx';
import { saveArchive } from './photo.ts';
import { PublishOriginals } from './publish.tsx';
import { usePhotos } from './use-photos.ts';

const STRENGTHS: Strength[] = ['subtle', 'default', 'strong'];
/** Those that a browser can write. */
const FORMATS: OutputFormat[] = ['jpeg', 'png', 'webp'];

export function Photos({ privateKey }: { privateKey?: PrivateKey }): JSX.Element {
  const { photos, progress, add, change, remove, seal, stop } = usePhotos();
  const action = useAction();
  const status = useRef<HTMLParagraphElement>(null);
  const sealed = photos.flatMap((photo) => photo.sealed?.file ?? []);
  const waiting = photos.length - sealed.length;
  const failed = photos.filter(({ error }) => error).length;

  const start = submitting((field, form) =>
    action.run(async () => {
      if (!privateKey) throw new Error(t('seal_needs_key'));
      if (waiting === 0) throw new Error(t('seal_needs_photos'));
      const format = FORMATS.find((name) => name === field('format'));
      return seal({
        ...(await credentialOptions(form, privateKey)),
        format,
        stripLocation: field('strip-location') !== '',
        strength: field('strength') as Strength,
        caption: field('caption').trim() || undefined,
      });
    }),
  );
  const saveAll = async (): Promise<void> => {
    await saveArchive(sealed);
    for (const photo of photos) if (photo.sealed) change(photo.id, { saved: true });
  };
  /** For buttons that go away when pressed. */
  const thenStatus = (work: () => void) => (): void => {
    work();
    status.current?.focus({ preventScroll: true });
  };

  return (
    <>
      <DropZone label={t('seal_drop')} multiple onFiles={add} />
      <form class="card stack" onSubmit={start}>
        <label class="field">
          {t('seal_caption')}
          <input name="caption" dir="auto" placeholder={t('seal_caption_example')} aria-describedby="caption-help" />
        </label>
        <p id="caption-help" class="muted small">
          {t('seal_caption_help')}
        </p>
        <CredentialFields />
        <label class="choice">
          <input type="checkbox" name="strip-location" />
          {t('seal_strip_location')}
        </label>
        <div class="row fields">
          <label class="field grow">
            {t('seal_strength')}
            <select name="strength">
              {STRENGTHS.map((strength) => (
                <option key={strength} value={strength} selected={strength === 'default' || undefined}>
                  {t(`seal_strength_${strength}`)}
                </option>
              ))}
            </select>
          </label>
          <label class="field">
            {t('seal_format')}
            <select name="format">
              <option value="">{t('seal_format_same')}</option>
              {FORMATS.map((format) => (
                <option key={format} value={format}>
                  {FORMAT_NAMES[format]}
                </option>
              ))}
            </select>
          </label>
          <button class="primary">{t('seal_start')}</button>
        </div>
        <Outcome action={action} />
      </form>
      <div class="row">
        <p ref={status} tabIndex={-1} class="grow focus-target" role="status">
          {progress && t('seal_progress', { number: progress.done + 1, total: progress.total })}
          {!progress &&
            photos.length > 0 &&
            t('seal_counts', { sealed: sealed.length, waiting: waiting - failed, failed })}
        </p>
        {progress && (
          <button type="button" onClick={thenStatus(stop)}>
            {t('seal_stop')}
          </button>
        )}
        {!progress && sealed.length > 1 && (
          <button type="button" class="primary" onClick={() => action.run(saveAll)}>
            {t('seal_save_all')}
          </button>
        )}
      </div>
      {progress && <progress value={progress.done} max={progress.total} aria-label={t('seal_photos')} />}
      {photos.length > 0 && (
        <ul class="rows">
          {photos.map((photo) => (
            <PhotoRow
              key={photo.id}
              photo={photo}
              frozen={progress !== undefined}
              onChange={(next) => change(photo.id, next)}
              onRemove={thenStatus(() => remove(photo.id))}
              onRedo={thenStatus(() => change(photo.id, { sealed: undefined }))}
            />
          ))}
        </ul>
      )}
      {!progress && sealed.length > 0 && <PublishOriginals files={sealed} />}
      <CaptionerDownload />
    </>
  );
}
