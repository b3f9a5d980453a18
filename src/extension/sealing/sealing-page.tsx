/** The sealing page: first a key, then the photos. */
import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { displayText, shortFingerprint } from '../../text/display.ts';
import type { PrivateKey } from '../../trust/keys/key.ts';
import { fingerprintOf } from '../../trust/signer.ts';
import { useStored } from '../base/storage/use-stored.ts';
import { Notice, Page } from '../base/ui/components.tsx';
import { t } from '../base/ui/i18n.ts';
import { Section } from '../base/ui/section.tsx';
import { KeyCard } from './key-card.tsx';
import { NewKey } from './new-key.tsx';
import { Photos } from './photos.tsx';
import { useUnlocked } from './use-unlocked.ts';
import { readKeys, watchKeys } from './vault.ts';
import './sealing.css';

export function SealingPage(): JSX.Element {
  const { value: keys, error } = useStored(readKeys, watchKeys);
  const [unlocked, unlock] = useUnlocked();
  const [chosen, setChosen] = useState<string>();
  const card = useRef<HTMLDivElement>(null);
  const another = useRef<HTMLDetailsElement>(null);

  const stored = keys?.find(({ publicKey }) => publicKey === (unlocked?.publicKey ?? chosen)) ?? keys?.[0];
  const privateKey = unlocked?.publicKey === stored?.publicKey ? unlocked?.privateKey : undefined;
  const choose = (publicKey?: string, key?: PrivateKey): void => {
    setChosen(publicKey);
    unlock(key);
  };
  const onStored = (key: PrivateKey): void => {
    choose(undefined, key);
    another.current?.removeAttribute('open');
    card.current?.focus();
  };

  return (
    <Page title={t('seal_title')}>
      <Section title={t('seal_key')} intro={t('seal_key_intro')}>
        {error && <Notice tone="bad">{error}</Notice>}
        {keys && keys.length > 1 && (
          <label class="field">
            {t('seal_which_key')}
            <select value={stored?.publicKey} onChange={({ currentTarget }) => choose(currentTarget.value)}>
              {keys.map((key) => (
                <option key={key.publicKey} value={key.publicKey}>
                  {`${shortFingerprint(fingerprintOf(key))} ${displayText(key.name ?? '')}`}
                </option>
              ))}
            </select>
          </label>
        )}
        <div ref={card} tabIndex={-1} class="focus-target">
          {stored && <KeyCard key={stored.publicKey} stored={stored} privateKey={privateKey} onUnlock={unlock} />}
          {keys?.length === 0 && (
            <div class="card">
              <NewKey onStored={onStored} />
            </div>
          )}
        </div>
        {stored && (
          <details ref={another}>
            <summary>{t('seal_another_key')}</summary>
            <div class="card unfolded">
              <NewKey onStored={onStored} />
            </div>
          </details>
        )}
      </Section>
      <Section title={t('seal_photos')} intro={t('seal_photos_intro')}>
        <Photos privateKey={privateKey} />
      </Section>
    </Page>
  );
}
