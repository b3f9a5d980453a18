/** The sealing form's part on Content Credentials: whether to write them, and under which certificate. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { chainFor, type CredentialOptions } from '../../pipeline/credentials/write.ts';
import type { PrivateKey } from '../../trust/keys/key.ts';
import { MAX_LIST_BYTES } from '../../trust/signer.ts';
import { readBounded } from '../base/ui/file-button.tsx';
import { t } from '../base/ui/i18n.ts';

export function CredentialFields(): JSX.Element {
  const [writes, setWrites] = useState(true);
  return (
    <>
      <label class="choice">
        <input
          type="checkbox"
          name="credentials"
          checked={writes}
          aria-describedby="credentials-help"
          onChange={({ currentTarget }) => setWrites(currentTarget.checked)}
        />
        {t('credentials_write')}
      </label>
      <p id="credentials-help" class="muted small">
        {t('credentials_write_help')}
      </p>
      <details hidden={!writes}>
        <summary class="small">{t('credentials_own_certificate')}</summary>
        <label class="field small">
          {t('credentials_certificate')}
          <input type="file" name="certificate" disabled={!writes} />
        </label>
      </details>
    </>
  );
}

/** Throws over a certificate that is not this key's, before any photo is sealed. */
export async function credentialOptions(form: HTMLFormElement, privateKey: PrivateKey): Promise<CredentialOptions> {
  const fields = new FormData(form);
  const file = fields.get('certificate');
  const certificate = file instanceof File && file.name ? await readBounded(file, MAX_LIST_BYTES) : undefined;
  const options = { privateKey, credentials: fields.has('credentials'), certificate };
  chainFor(options);
  return options;
}
