/** The page that opens on first install: what metaseal does, and two samples to try it on. */
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { Outcome, useAction } from '../base/ui/action.tsx';
import { Page } from '../base/ui/components.tsx';
import { t } from '../base/ui/i18n.ts';
import { Section } from '../base/ui/section.tsx';
import { CheckView } from '../check-view/check-view.tsx';
import { checkFile } from '../check/start.ts';
import { useCheck } from '../check/use-check.ts';
import './welcome.css';

/** Made at build time by scripts/welcome-samples.ts. */
const SAMPLES = ['sealed', 'edited'] as const;

export function WelcomePage(): JSX.Element {
  const [checkId, setCheckId] = useState<string>();
  const action = useAction();
  const check = (sample: string): void =>
    action.run(async () => {
      const file = await (await fetch(`/samples/${sample}.jpg`)).blob();
      setCheckId(await checkFile(new File([file], `sample-${sample}.jpg`, { type: file.type })));
    });

  return (
    <Page title={t('welcome_title')}>
      <p class="lead intro">{t('welcome_intro')}</p>
      <Section title={t('welcome_try')} intro={t('welcome_sample_key')}>
        <div class="columns">
          <div class="stack">
            {SAMPLES.map((sample) => (
              <figure key={sample} class="sample stack">
                <img src={`/samples/${sample}.jpg`} alt={t(`welcome_${sample}_alt`)} width="900" height="600" />
                <button type="button" class={sample === 'sealed' ? 'primary' : undefined} onClick={() => check(sample)}>
                  {t(`welcome_check_${sample}`)}
                </button>
              </figure>
            ))}
            <p class="muted small">{t('welcome_credit')}</p>
          </div>
          <div class="stack">
            <Outcome action={action} />
            {checkId ? <Result key={checkId} id={checkId} /> : <p class="empty">{t('welcome_result_here')}</p>}
          </div>
        </div>
      </Section>
      <Section title={t('welcome_next')}>
        <ul class="next stack">
          <li>{t('welcome_next_check')}</li>
          <li>
            <a href="/options.html">{t('welcome_next_trust')}</a>
          </li>
          <li>
            <a href="/seal.html">{t('welcome_next_seal')}</a>
          </li>
        </ul>
      </Section>
    </Page>
  );
}

function Result({ id }: { id: string }): JSX.Element {
  const check = useCheck(id);
  const card = useRef<HTMLDivElement>(null);
  useEffect(() => card.current?.scrollIntoView({ block: 'nearest' }), []);
  return (
    <div ref={card} class="card">
      {check && <CheckView check={check} />}
    </div>
  );
}
