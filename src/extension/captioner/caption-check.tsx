/** The fresh caption that follows a verdict, beside the signed one, with whether the two agree. */
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import {
  agreementKey,
  checkCaption,
  isTiedToPicture,
  wantsFreshCaption,
  type CaptionedVerdict,
  type ComparedCaption,
  type FreshCaption,
} from '../../pipeline/fresh-caption.ts';
import type { Verdict } from '../../pipeline/verdict/verdict.ts';
import { Notice } from '../base/ui/components.tsx';
import { t } from '../base/ui/i18n.ts';
import { Untrusted } from '../base/ui/untrusted.tsx';
import { cosineOf, describeFile, useCaptioner } from './client.ts';
import { Download, Problem } from './download.tsx';

interface Props {
  verdict: Verdict;
  /** A `data:` URL of the whole picture. */
  picture?: string;
}

export function CaptionCheck({ verdict, picture }: Props): JSX.Element | null {
  if (!picture || !wantsFreshCaption(verdict)) return null;
  // The key drops one picture's caption the moment another is shown.
  return <Check key={verdict.caption + picture} verdict={verdict} picture={picture} />;
}

function Check({ verdict, picture }: { verdict: CaptionedVerdict; picture: string }): JSX.Element | null {
  const { value: state, error } = useCaptioner();
  const [fresh, setFresh] = useState<FreshCaption>();
  const [tries, setTries] = useState(0);
  const model = state?.installed && JSON.stringify(state.installed);
  useEffect(() => {
    let wanted = true;
    setFresh(undefined);
    const describe = async (): Promise<string | undefined> => describeFile(await (await fetch(picture)).blob());
    if (model) void checkCaption(verdict, describe, cosineOf).then((result) => wanted && setFresh(result));
    return () => void (wanted = false);
  }, [model, tries]);

  if (error) return <Problem message={error} />;
  if (!state) return null;
  if (!model || fresh?.state === 'no-captioner') {
    // Where the caption is the only evidence about the picture, the offer is not folded away.
    return (
      <details class="caption-check" data-caption="no-captioner" open={!isTiedToPicture(verdict) || !!state.transfer}>
        <summary>{t('caption_missing')}</summary>
        <Download state={state} />
      </details>
    );
  }
  return (
    <div class="stack caption-check" aria-live="polite" data-caption={fresh?.state ?? 'waiting'}>
      {!fresh && <p class="muted">{t('caption_waiting')}</p>}
      {fresh?.state === 'compared' && <Compared fresh={fresh} verdict={verdict} />}
      {fresh?.state === 'failed' && (
        <>
          <Problem message={fresh.message} />
          <button type="button" onClick={() => setTries(tries + 1)}>
            {t('caption_retry')}
          </button>
        </>
      )}
    </div>
  );
}

function Compared({ fresh, verdict }: { fresh: ComparedCaption; verdict: CaptionedVerdict }): JSX.Element {
  const sentence = t(agreementKey(fresh, verdict));
  return (
    <div class="stack" data-agreement={fresh.agreement}>
      {fresh.warning && (
        <div role="alert">
          <Notice tone="bad">
            <strong>{sentence}</strong>
          </Notice>
        </div>
      )}
      <dl class="caption-pair">
        <dt class="muted small">{t('caption_signed')}</dt>
        <dd>
          <Untrusted text={verdict.caption} />
        </dd>
        <dt class="muted small">{t('caption_fresh')}</dt>
        <dd class="fresh-caption">
          <Untrusted text={fresh.caption} />
        </dd>
      </dl>
      {!fresh.warning && <p class="muted small">{sentence}</p>}
    </div>
  );
}
