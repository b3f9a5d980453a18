/** Makes a key, or imports one from a file, and stores it under a passphrase. */
import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { MetasealError } from '../../errors.ts';
import { generateKeyPair, type PrivateKey } from '../../trust/keys/key.ts';
import { MAX_KEY_BYTES, parsePrivateKey } from '../../trust/keys/parse.ts';
import { MAX_NAME_LENGTH, tidyName } from '../../trust/signer.ts';
import { Outcome, submitting, useAction } from '../base/ui/action.tsx';
import { Notice } from '../base/ui/components.tsx';
import { FileButton, readBounded } from '../base/ui/file-button.tsx';
import { t } from '../base/ui/i18n.ts';
import { Untrusted } from '../base/ui/untrusted.tsx';
import { NewPassphrase, newPassphrase, Passphrase } from './passphrase.tsx';
import { isVaultTemporary, storeKey } from './vault.ts';

interface KeyFile {
  name: string;
  bytes: Uint8Array;
  /** An encrypted file keeps its passphrase; any other gets a new one. */
  encrypted: boolean;
}

export function NewKey({ onStored }: { onStored: (privateKey: PrivateKey) => void }): JSX.Element {
  const [file, setFile] = useState<KeyFile>();
  const action = useAction();
  const nameInput = useRef<HTMLInputElement>(null);

  const choose = (next?: KeyFile): void => {
    setFile(next);
    nameInput.current?.focus();
  };
  const store = submitting((field, form) =>
    action.run(async () => {
      const passphrase = file?.encrypted ? field('passphrase') : newPassphrase(field);
      const privateKey = file ? await parsePrivateKey(file.bytes, passphrase) : generateKeyPair().privateKey;
      await storeKey(privateKey, passphrase, { name: tidyName(field('name')), backedUp: file !== undefined });
      form.reset();
      setFile(undefined);
      onStored(privateKey);
    }),
  );

  const importButton = (
    <FileButton
      label={t('seal_choose_key')}
      onFiles={([chosen]) => action.run(() => readKeyFile(chosen).then(choose))}
    />
  );
  // A key made here would be lost. An imported one lives on in its file.
  if (isVaultTemporary() && !file) {
    return (
      <div class="stack">
        <Notice tone="caution">{t('ui_private_window')}</Notice>
        <div class="row">{importButton}</div>
        <Outcome action={action} />
      </div>
    );
  }

  return (
    <form class="stack" onSubmit={store}>
      <p>
        {t(file ? 'seal_importing' : 'seal_new_key_intro')} {file && <Untrusted text={file.name} />}
      </p>
      <label class="field">
        {t('seal_key_name')}
        <input ref={nameInput} name="name" maxLength={MAX_NAME_LENGTH} dir="auto" autocomplete="off" />
      </label>
      <div class="row fields">
        {file?.encrypted ? <Passphrase label={t('seal_file_passphrase')} /> : <NewPassphrase />}
      </div>
      <div class="row">
        <button class="primary">{t(action.busy ? 'seal_working' : file ? 'seal_import_key' : 'seal_make_key')}</button>
        {file ? (
          <button type="button" onClick={() => action.run(() => choose())}>
            {t('settings_cancel')}
          </button>
        ) : (
          importButton
        )}
      </div>
      <Outcome action={action} />
    </form>
  );
}

/** Refuses a file that cannot be used before any passphrase is asked for. */
async function readKeyFile(file: File): Promise<KeyFile> {
  const bytes = await readBounded(file, MAX_KEY_BYTES);
  try {
    await parsePrivateKey(bytes);
    return { name: file.name, bytes, encrypted: false };
  } catch (error) {
    if (!(error instanceof MetasealError) || error.code !== 'passphrase-needed') throw error;
    return { name: file.name, bytes, encrypted: true };
  }
}
