/** The fields in which a passphrase is given or chosen. */
import type { JSX } from 'preact';
import { MetasealError } from '../../errors.ts';
import { t } from '../base/ui/i18n.ts';

/** A backup can be attacked offline, so a short passphrase protects little. */
const MIN_LENGTH = 10;

export function Passphrase({ label }: { label: string }): JSX.Element {
  return (
    <label class="field grow">
      {label}
      <input type="password" name="passphrase" autocomplete="current-password" required />
    </label>
  );
}

export function NewPassphrase(): JSX.Element {
  return (
    <>
      <label class="field grow">
        {t('seal_new_passphrase', { count: MIN_LENGTH })}
        <input type="password" name="passphrase" autocomplete="new-password" required />
      </label>
      <label class="field grow">
        {t('seal_repeat_passphrase')}
        <input type="password" name="repeated" autocomplete="new-password" required />
      </label>
    </>
  );
}

/** What was typed into `NewPassphrase`, or an error that says what is wrong with it. */
export function newPassphrase(field: (name: string) => string): string {
  const passphrase = field('passphrase');
  if (passphrase.length < MIN_LENGTH) {
    throw new MetasealError('short-passphrase', t('seal_passphrase_short', { count: MIN_LENGTH }));
  }
  if (passphrase !== field('repeated')) throw new MetasealError('passphrases-differ', t('seal_passphrases_differ'));
  return passphrase;
}
