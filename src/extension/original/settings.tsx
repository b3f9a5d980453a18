/** The standing choices to fetch originals, each of which can be taken back. */
import type { JSX } from 'preact';
import { shortFingerprint } from '../../text/display.ts';
import { fingerprintOf } from '../../trust/signer.ts';
import { useStored } from '../base/storage/use-stored.ts';
import { t } from '../base/ui/i18n.ts';
import { LongList, Section } from '../base/ui/section.tsx';
import { Untrusted } from '../base/ui/untrusted.tsx';
import { useKnownSigners } from '../trust/use-trust.ts';
import { readStandingChoices, setStandingChoice, watchStandingChoices } from './standing.ts';

export function OriginalSettings(): JSX.Element | null {
  const { value: choices } = useStored(readStandingChoices, watchStandingChoices);
  const { signers = [] } = useKnownSigners();
  if (!choices) return null;
  return (
    <Section
      title={t('original_settings')}
      intro={t(choices.length > 0 ? 'original_settings_some' : 'original_settings_none')}
    >
      <LongList items={choices}>
        {(choice) => {
          const name = signers.find(({ publicKey }) => publicKey === choice.publicKey)?.name;
          return (
            <li key={choice.publicKey + choice.host} class="row">
              <span class="grow">
                <Untrusted text={name ?? shortFingerprint(fingerprintOf(choice))} /> · {choice.host}
              </span>
              <button type="button" onClick={() => void setStandingChoice(choice, false)}>
                {t('original_settings_stop')}
              </button>
            </li>
          );
        }}
      </LongList>
    </Section>
  );
}
