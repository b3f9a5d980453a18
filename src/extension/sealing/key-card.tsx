/** One stored key: unlocking it, backing it up and giving out its public half. */
import { hexToBytes } from '@noble/hashes/utils.js';
import type { JSX } from 'preact';
import type { PrivateKey } from '../../trust/keys/key.ts';
import { parsePrivateKey } from '../../trust/keys/parse.ts';
import { publicKeyPem } from '../../trust/keys/write.ts';
import { writeTrustList } from '../../trust/list.ts';
import { fingerprintOf } from '../../trust/signer.ts';
import { Outcome, submitting, useAction } from '../base/ui/action.tsx';
import { Fingerprint, Notice } from '../base/ui/components.tsx';
import { t } from '../base/ui/i18n.ts';
import { Icon } from '../base/ui/icon.tsx';
import { download } from '../base/ui/save-file.ts';
import { ConfirmButton } from '../base/ui/section.tsx';
import { SignerName } from '../base/ui/signer-name.tsx';
import { trustSigner } from '../trust/store.ts';
import { useKnownSigners } from '../trust/use-trust.ts';
import { NewPassphrase, newPassphrase, Passphrase } from './passphrase.tsx';
import { LOCK_AFTER_MINUTES } from './use-unlocked.ts';
import { amendKey, deleteKey, storeKey, type StoredKey } from './vault.ts';

interface Props {
  stored: StoredKey;
  /** Present while the key is unlocked. */
  privateKey?: PrivateKey;
  onUnlock: (privateKey?: PrivateKey) => void;
}

export function KeyCard({ stored, privateKey, onUnlock }: Props): JSX.Element {
  const { publicKey, name, backedUp } = stored;
  const fingerprint = fingerprintOf(stored);
  const trust = useKnownSigners().signers?.find((signer) => signer.publicKey === publicKey)?.trust;
  const action = useAction();

  const toggleLock = submitting((field) =>
    action.run(async () => {
      if (privateKey) return onUnlock();
      onUnlock(await parsePrivateKey(stored.encryptedPem, field('passphrase')));
      await amendKey(publicKey, { lastUsedAt: Date.now() });
    }),
  );
  const changePassphrase = submitting((field, form) =>
    action.run(async () => {
      if (privateKey) await storeKey(privateKey.slice(), newPassphrase(field), { name, backedUp: false });
      form.reset();
    }, t('seal_passphrase_changed')),
  );
  const backUp = async (): Promise<void> => {
    saveText(`metaseal-private-${fingerprint.slice(0, 8)}.pem`, stored.encryptedPem);
    await amendKey(publicKey, { backedUp: true });
  };
  const saveKey = (): void =>
    saveText(`metaseal-public-${fingerprint.slice(0, 8)}.pem`, publicKeyPem(hexToBytes(publicKey)));
  const saveList = (): void => saveText('metaseal.json', writeTrustList([{ publicKey, name, trust: 'trusted' }]));
  const button = (label: string, work: () => unknown): JSX.Element => (
    <button type="button" onClick={() => action.run(work, t(`${label}_done`))}>
      {t(label)}
    </button>
  );

  return (
    <div class="card stack">
      <div class="row">
        <h3 class="grow">
          <SignerName signer={{ publicKey, name, fingerprint, trust: trust ?? 'untrusted' }} />
        </h3>
        <span class="chip" data-tone="neutral" aria-live="polite">
          <Icon name={privateKey ? 'good' : 'seal'} />
          {t(privateKey ? 'seal_unlocked' : 'seal_locked')}
        </span>
      </div>
      <Fingerprint value={fingerprint} />
      <form class="row fields" onSubmit={toggleLock}>
        {privateKey && <p class="muted grow lock-note">{t('seal_locks_itself', { minutes: LOCK_AFTER_MINUTES })}</p>}
        {!privateKey && <Passphrase label={t('seal_passphrase')} />}
        <button class={privateKey ? undefined : 'primary'}>{t(privateKey ? 'seal_lock' : 'seal_unlock')}</button>
      </form>
      {trust === 'revoked' && <Notice tone="bad">{t('seal_key_revoked')}</Notice>}
      {!backedUp && <Notice tone="caution">{t('seal_no_backup')}</Notice>}
      <div class="row">
        {button('seal_back_up', backUp)}
        {button('seal_save_public', saveKey)}
        {button('seal_save_list', saveList)}
        {(trust ?? 'untrusted') === 'untrusted' && button('seal_trust_own', () => trustSigner(publicKey, name))}
      </div>
      <details>
        <summary>{t('seal_manage_key')}</summary>
        <div class="stack unfolded">
          {privateKey ? (
            <form class="row fields" onSubmit={changePassphrase}>
              <NewPassphrase />
              <button>{t('seal_change_passphrase')}</button>
            </form>
          ) : (
            <p class="muted">{t('seal_unlock_to_change')}</p>
          )}
          <div>
            <ConfirmButton
              label={t('seal_delete_key')}
              question={t(backedUp ? 'seal_delete_question' : 'seal_delete_question_no_backup')}
              onConfirm={() => action.run(() => deleteKey(publicKey).then(() => onUnlock()))}
            />
          </div>
        </div>
      </details>
      <Outcome action={action} />
    </div>
  );
}

function saveText(name: string, text: string): void {
  download(name, new Blob([text], { type: 'application/octet-stream' }));
}
