/** Looks up a publisher's domain or a list's URL, shows whom it names, and subscribes on a second click. */
import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { countByTrust, fingerprintOf } from '../../trust/signer.ts';
import { originOf } from '../../trust/source.ts';
import type { Subscription } from '../../trust/state.ts';
import { fetchSubscription, subscribe } from '../../trust/subscriptions.ts';
import { Outcome, submitting, useAction } from '../base/ui/action.tsx';
import { Fingerprint } from '../base/ui/components.tsx';
import { t } from '../base/ui/i18n.ts';
import { LongList } from '../base/ui/section.tsx';
import { SignerName } from '../base/ui/signer-name.tsx';
import { TrustChip } from '../trust/labels.tsx';
import { trustStore } from '../trust/store.ts';

export function Subscribe(): JSX.Element {
  const [found, setFound] = useState<Subscription>();
  const action = useAction();
  const input = useRef<HTMLInputElement>(null);

  const lookUp = submitting((field) =>
    action.run(async () => {
      setFound(undefined);
      const list = await fetchSubscription(field('source'));
      setFound(list);
      action.say(t('settings_found', { origin: originOf(list.url), ...countByTrust(list.signers) }));
    }),
  );
  const close = (): void => {
    setFound(undefined);
    input.current?.form?.reset();
    input.current?.focus();
  };
  const accept = (list: Subscription): void =>
    action.run(
      () => trustStore.update((state) => subscribe(state, list)).then(close),
      t('settings_subscribed', { origin: originOf(list.url) }),
    );

  return (
    <form class="card stack" onSubmit={lookUp}>
      <div class="row fields">
        <label class="field grow">
          {t('settings_source')}
          <input ref={input} name="source" required placeholder="example.org" inputMode="url" spellcheck={false} />
        </label>
        <button>{t(action.busy ? 'settings_looking_up' : 'settings_look_up')}</button>
      </div>
      <Outcome action={action} />
      {found && (
        <>
          <div class="row">
            <button type="button" class="primary" onClick={() => accept(found)}>
              {t('settings_subscribe')}
            </button>
            <button type="button" onClick={() => action.run(close)}>
              {t('settings_cancel')}
            </button>
          </div>
          <LongList items={found.signers}>
            {(signer) => (
              <li class="stack" style="--gap: 6px">
                <div class="row">
                  <TrustChip trust={signer.trust} />
                  <SignerName signer={{ ...signer, fingerprint: fingerprintOf(signer) }} />
                </div>
                <Fingerprint value={fingerprintOf(signer)} />
              </li>
            )}
          </LongList>
        </>
      )}
    </form>
  );
}
