/** The subscribed lists, each with the age of its copy and any failure to refresh it. */
import type { JSX } from 'preact';
import { useId } from 'preact/hooks';
import { countByTrust } from '../../trust/signer.ts';
import { originOf } from '../../trust/source.ts';
import type { Subscription } from '../../trust/state.ts';
import { refreshSubscriptions, unsubscribe } from '../../trust/subscriptions.ts';
import { Outcome, useAction } from '../base/ui/action.tsx';
import { Notice } from '../base/ui/components.tsx';
import { formatTime, t } from '../base/ui/i18n.ts';
import { ConfirmButton, LongList } from '../base/ui/section.tsx';
import { Untrusted } from '../base/ui/untrusted.tsx';
import { trustStore } from '../trust/store.ts';

export function SubscriptionList({ subscriptions }: { subscriptions: Subscription[] }): JSX.Element {
  return <LongList items={subscriptions}>{(list) => <SubscriptionRow key={list.url} list={list} />}</LongList>;
}

function SubscriptionRow({ list: { url, signers, fetchedAt, error } }: { list: Subscription }): JSX.Element {
  const action = useAction();
  const id = useId();
  const origin = originOf(url);
  const refresh = (): void => action.run(() => refreshSubscriptions(trustStore, (list) => list.url === url));
  return (
    <li class="stack" style="--gap: 6px">
      <div class="row">
        <div class="grow">
          <strong id={id}>
            <Untrusted text={origin} />
          </strong>
          <p class="muted small" aria-live="polite">
            {t('settings_list_state', { ...countByTrust(signers), time: formatTime(fetchedAt) })}
          </p>
        </div>
        <button type="button" aria-describedby={id} onClick={refresh}>
          {t(action.busy ? 'settings_refreshing' : 'settings_refresh')}
        </button>
        <ConfirmButton
          label={t('settings_unsubscribe')}
          question={t('settings_unsubscribe_question', { origin })}
          onConfirm={() => action.run(() => trustStore.update((state) => unsubscribe(state, url)))}
        />
      </div>
      {error && (
        <Notice tone="caution">
          <p>{t('settings_refresh_failed')}</p>
          <Untrusted text={error} />
        </Notice>
      )}
      <Outcome action={action} />
    </li>
  );
}
