/** One photo: waiting with its caption, or sealed, with before and after and what the seal survived. */
import type { JSX } from 'preact';
import { useId } from 'preact/hooks';
import { describeCaptionSource } from '../../pipeline/verdict/wording.ts';
import { Notice } from '../base/ui/components.tsx';
import { formatTime, t } from '../base/ui/i18n.ts';
import { Icon } from '../base/ui/icon.tsx';
import { download } from '../base/ui/save-file.ts';
import { Untrusted } from '../base/ui/untrusted.tsx';
import { BeforeAfter, FilePicture } from './before-after.tsx';
import type { Photo, Sealed } from './photo.ts';

interface Props {
  photo: Photo;
  /** A batch is running with the photos and captions as they were at its start. */
  frozen: boolean;
  onChange: (change: Partial<Photo>) => void;
  onRemove: () => void;
  onRedo: () => void;
}

export function PhotoRow({ photo, frozen, onChange, onRemove, onRedo }: Props): JSX.Element {
  const { file, sealed, error } = photo;
  const id = useId();
  const state = photo.sealing ? 'sealing' : error ? 'failed' : !sealed ? 'waiting' : photo.saved ? 'saved' : 'sealed';
  const button = { type: 'button', 'aria-describedby': id } as const;
  const save = (done: Sealed): void => {
    download(done.file.name, done.file);
    onChange({ saved: true });
  };
  return (
    <li class="stack" data-state={state}>
      <div class="row">
        <h3 id={id}>
          <Untrusted text={file.name} />
        </h3>
        <span class="chip" data-tone={error ? 'bad' : sealed ? 'good' : 'neutral'}>
          <Icon name={error ? 'bad' : sealed ? 'good' : 'history'} />
          {t(`seal_state_${state}`)}
        </span>
        <span class="row end grow">
          {sealed && (
            <>
              <button {...button} class="primary" onClick={() => save(sealed)}>
                <Icon name="download" />
                {t('seal_save')}
              </button>
              <button {...button} class="quiet" disabled={frozen} onClick={onRedo}>
                {t('seal_redo')}
              </button>
            </>
          )}
          <button {...button} class="quiet" disabled={frozen} onClick={onRemove}>
            {t('seal_remove')}
          </button>
        </span>
      </div>
      {sealed ? (
        <>
          <BeforeAfter before={file} after={sealed.file} />
          <Result sealed={sealed} />
        </>
      ) : (
        <div class="row waiting">
          <FilePicture file={file} alt="" />
          <label class="field grow">
            {t('seal_own_caption')}
            <input
              dir="auto"
              value={photo.caption}
              readOnly={frozen}
              aria-describedby={id}
              onInput={({ currentTarget }) => onChange({ caption: currentTarget.value })}
            />
          </label>
        </div>
      )}
      {error && (
        <Notice tone="bad">
          <Untrusted text={error} />
        </Notice>
      )}
    </li>
  );
}

function Result({ sealed: { caption, captionSource, date, psnr, trials, warnings } }: { sealed: Sealed }): JSX.Element {
  return (
    <>
      {warnings.map(({ code, message }) => (
        <Notice key={code} tone="caution">
          <Untrusted text={message} />
        </Notice>
      ))}
      <div class="columns">
        <dl class="sealed-facts">
          <dt>
            {t('seal_signed_caption')}
            {caption && `, ${describeCaptionSource(captionSource, t)}`}
          </dt>
          <dd>{caption ? <Untrusted text={caption} /> : t('seal_no_caption')}</dd>
          <dt>{t('seal_signed_date')}</dt>
          <dd>{formatTime(date)}</dd>
          <dt>{t('seal_difference')}</dt>
          <dd>{t('seal_psnr', { psnr: psnr.toFixed(1) })}</dd>
        </dl>
        <dl class="sealed-facts">
          <dt>{t('seal_trials')}</dt>
          {trials.map(({ channel, description, survived, proven }) => (
            <dd key={channel} class="trial" data-tone={proven ? 'good' : 'caution'}>
              <Icon name={proven ? 'good' : survived ? 'caution' : 'bad'} />
              {t(proven ? 'seal_proven' : survived ? 'seal_named' : 'seal_lost', { description })}
            </dd>
          ))}
        </dl>
      </div>
    </>
  );
}
