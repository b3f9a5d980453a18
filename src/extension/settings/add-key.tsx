/** Adds signers from pasted text or from files. */
import type { JSX } from 'preact';
import { MetasealError } from '../../errors.ts';
import { importSigners, setName } from '../../trust/changes.ts';
import { parseSigners, parseSignersIn } from '../../trust/import.ts';
import type { KnownSigner } from '../../trust/known-signer.ts';
import { knownSigners } from '../../trust/resolve.ts';
import { countByTrust, MAX_LIST_BYTES, MAX_NAME_LENGTH } from '../../trust/signer.ts';
import { Outcome, submitting, useAction } from '../base/ui/action.tsx';
import { FileButton, readBounded } from '../base/ui/file-button.tsx';
import { t } from '../base/ui/i18n.ts';
import { trustStore } from '../trust/store.ts';

export function AddKey(): JSX.Element {
  const action = useAction();

  /** Tells how the keys stand now, which for a revoked one is not what the file said. */
  const report = async (added: KnownSigner[]): Promise<void> => {
    const keys = new Set(added.map(({ publicKey }) => publicKey));
    const now = knownSigners(await trustStore.read()).filter(({ publicKey }) => keys.has(publicKey));
    action.say(t('settings_added', countByTrust(now)));
  };

  const addPasted = submitting((field, form) =>
    action.run(async () => {
      const signers = parseSigners(field('key'));
      const name = field('name').trim();
      if (name && signers.length !== 1) throw new MetasealError('several-keys', t('settings_one_name'));
      await trustStore.update((state) => {
        const added = importSigners(state, signers);
        return name ? setName(added, signers[0].publicKey, name) : added;
      });
      form.reset();
      await report(signers);
    }),
  );

  const addFiles = (files: File[]): void =>
    action.run(async () => {
      const lists = await Promise.all(
        files.map(async (file) => parseSignersIn(file.name, await readBounded(file, MAX_LIST_BYTES))),
      );
      await trustStore.update((state) =>
        lists.reduce((next, signers, index) => importSigners(next, signers, files[index].name), state),
      );
      await report(lists.flat());
    });

  return (
    <form class="card stack" onSubmit={addPasted}>
      <h3>{t('settings_add')}</h3>
      <label class="field">
        {t('settings_key')}
        <textarea name="key" rows={3} required spellcheck={false} placeholder="-----BEGIN PUBLIC KEY-----" />
      </label>
      <div class="row fields">
        <label class="field grow">
          {t('settings_name')}
          <input name="name" maxLength={MAX_NAME_LENGTH} dir="auto" autocomplete="off" />
        </label>
        <button class="primary">{t('settings_add_button')}</button>
        <FileButton label={t('settings_import')} multiple onFiles={addFiles} />
      </div>
      <Outcome action={action} />
    </form>
  );
}
