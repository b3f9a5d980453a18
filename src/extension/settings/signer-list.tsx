/** Every known signer, searchable once there are many. */
import type { JSX } from 'preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import { matcher } from '../../text/search.ts';
import { removeSigner, restoreSigner } from '../../trust/changes.ts';
import { resolveSigners } from '../../trust/resolve.ts';
import { fingerprintOf } from '../../trust/signer.ts';
import type { OwnEntry, TrustState } from '../../trust/state.ts';
import { Outcome, useAction } from '../base/ui/action.tsx';
import { t } from '../base/ui/i18n.ts';
import { LongList } from '../base/ui/section.tsx';
import { trustStore } from '../trust/store.ts';
import { ChoiceHints, SignerRow } from './signer-row.tsx';

const SEARCH_FROM = 6;

export function SignerList({ state }: { state: TrustState }): JSX.Element {
  const [query, setQuery] = useState('');
  const action = useAction();
  const outcome = useRef<HTMLDivElement>(null);
  const signers = useMemo(
    () => resolveSigners(state).map((signer) => ({ ...signer, fingerprint: fingerprintOf(signer) })),
    [state],
  );
  const matches = matcher(query);
  const found = signers.filter(({ name, origin, fingerprint }) => matches([name, origin, fingerprint]));

  const undo = (entry: OwnEntry): void => {
    action.run(() => trustStore.update((latest) => restoreSigner(latest, entry)), t('settings_restored'));
    outcome.current?.focus();
  };
  const remove = (publicKey: string): void => {
    const entry = state.signers.find((own) => own.publicKey === publicKey);
    action.run(
      () => trustStore.update((latest) => removeSigner(latest, publicKey)),
      <>
        {t('settings_removed')}{' '}
        <button type="button" class="quiet small" onClick={() => entry && undo(entry)}>
          {t('settings_undo')}
        </button>
      </>,
    );
    // The button that had the focus is about to go.
    outcome.current?.focus();
  };

  return (
    <>
      {(signers.length >= SEARCH_FROM || query) && (
        <input
          type="search"
          aria-label={t('settings_search')}
          placeholder={t('settings_search')}
          onInput={({ currentTarget }) => setQuery(currentTarget.value)}
        />
      )}
      <div class="stack">
        {found.length === 0 && <p class="empty">{t(query ? 'settings_no_match' : 'settings_no_signers')}</p>}
        <LongList items={found}>
          {(signer) => <SignerRow key={signer.publicKey} signer={signer} onRemove={() => remove(signer.publicKey)} />}
        </LongList>
        {found.length > 0 && <ChoiceHints />}
      </div>
      <div ref={outcome} tabIndex={-1} class="focus-target">
        <Outcome action={action} />
      </div>
    </>
  );
}
