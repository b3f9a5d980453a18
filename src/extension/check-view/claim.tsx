/** Who signed, what they wrote and when, with the button that trusts them. */
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { messageOf } from '../../errors.ts';
import type { Signer, Verdict } from '../../pipeline/verdict/verdict.ts';
import { describeCaptionSource } from '../../pipeline/verdict/wording.ts';
import { Fingerprint, Notice } from '../base/ui/components.tsx';
import { formatTime, t } from '../base/ui/i18n.ts';
import { Untrusted } from '../base/ui/untrusted.tsx';
import { NameOrigin } from '../trust/labels.tsx';
import { trustSigner } from '../trust/store.ts';

export function Claim({ verdict }: { verdict: Extract<Verdict, { signer: Signer }> }): JSX.Element {
  const { signer, caption, captionSource, claim, status } = verdict;
  // The signer of an altered or borrowed seal did not make this picture, and of an unproven one may not have.
  const other = status === 'altered' || status === 'mismatch' ? '_other' : verdict.gap ? '_unproven' : '';
  return (
    <dl class="claim">
      <div class="signer">
        <dt>{t(`view_key_of${other}`)}</dt>
        <dd class="stack">
          {signer.name ? (
            <p>
              <strong>
                <Untrusted text={signer.name} />
              </strong>{' '}
              <span class="muted small">
                <NameOrigin signer={signer} />
              </span>
            </p>
          ) : (
            <p class="muted">{t('view_no_name')}</p>
          )}
          <Fingerprint value={signer.fingerprint} />
          {signer.trust === 'untrusted' && <TrustButton signer={signer} />}
        </dd>
      </div>
      <div>
        <dt>
          {t(`view_caption${other}`)}
          {caption && `, ${describeCaptionSource(captionSource, t)}`}
        </dt>
        <dd>
          {caption ? (
            <blockquote>
              <Untrusted text={caption} />
            </blockquote>
          ) : (
            <span class="muted">{t('view_no_caption')}</span>
          )}
        </dd>
      </div>
      {claim && (
        <div>
          <dt>{t('view_date')}</dt>
          <dd>
            <time dateTime={claim.date}>{formatTime(claim.date, 'UTC')}</time>
            <span class="muted">, {t('view_date_hint')}</span>
          </dd>
        </div>
      )}
    </dl>
  );
}

/** Trust takes two steps, and the name is the user's own: nothing in a seal suggests one. */
function TrustButton({ signer }: { signer: Signer }): JSX.Element {
  const [asking, setAsking] = useState<boolean>();
  const [error, setError] = useState<string>();
  const name = useRef<HTMLInputElement>(null);
  const opener = useRef<HTMLButtonElement>(null);
  useEffect(() => (asking === undefined ? undefined : (name.current ?? opener.current)?.focus()), [asking]);

  if (!asking) {
    return (
      <button ref={opener} type="button" class="trust" onClick={() => setAsking(true)}>
        {t('view_trust')}
      </button>
    );
  }
  const submit = (event: Event): void => {
    event.preventDefault();
    trustSigner(signer.publicKey, name.current?.value.trim() || undefined).catch((cause: unknown) =>
      setError(messageOf(cause)),
    );
  };
  return (
    <form class="trust-form stack" onSubmit={submit}>
      <Notice tone="caution">{t('view_trust_warning')}</Notice>
      <label class="field">
        {t('view_trust_name')}
        <input ref={name} type="text" autocomplete="off" />
      </label>
      {error && (
        <p role="alert">
          <Untrusted text={error} />
        </p>
      )}
      <div class="row">
        <button class="primary">{t('view_trust_confirm')}</button>
        <button type="button" onClick={() => setAsking(false)}>
          {t('view_cancel')}
        </button>
      </div>
    </form>
  );
}
