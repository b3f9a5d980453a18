/** One signer: name and its origin, fingerprint, trust, and the buttons that change them. */
import type { JSX } from 'preact';
import { useEffect, useId, useRef, useState } from 'preact/hooks';
import type { Signer } from '../../pipeline/verdict/verdict.ts';
import { setName, setTrust } from '../../trust/changes.ts';
import type { ResolvedSigner } from '../../trust/resolve.ts';
import { MAX_NAME_LENGTH, type Trust } from '../../trust/signer.ts';
import { Outcome, submitting, useAction } from '../base/ui/action.tsx';
import { Fingerprint, Notice } from '../base/ui/components.tsx';
import { t } from '../base/ui/i18n.ts';
import { SignerName } from '../base/ui/signer-name.tsx';
import { NameOrigin, TrustChip } from '../trust/labels.tsx';
import { trustStore } from '../trust/store.ts';

interface Props {
  signer: ResolvedSigner & Signer;
  onRemove: () => void;
}

const CHOICES = ['untrust', 'revoke', 'remove'] as const;
type Choice = (typeof CHOICES)[number];

export function SignerRow({ signer, onRemove }: Props): JSX.Element {
  const { publicKey, trust, decidedBy } = signer;
  const [renaming, setRenaming] = useState(false);
  const action = useAction();
  const nameId = useId();
  const renameButton = useRef<HTMLButtonElement>(null);
  const revokedByList = trust === 'revoked' && decidedBy !== undefined;

  const change = (next: Trust) => () =>
    action.run(() => trustStore.update((state) => setTrust(state, publicKey, next)));
  const stopRenaming = (): void => {
    setRenaming(false);
    renameButton.current?.focus();
  };
  const rename = (name: string): void =>
    action.run(() => trustStore.update((state) => setName(state, publicKey, name)).then(stopRenaming));
  const button = { type: 'button', class: 'quiet small', 'aria-describedby': nameId } as const;
  const explained = (choice: Choice): Record<string, string> => ({
    title: t(`settings_${choice}_hint`),
    'aria-describedby': `${nameId} hint-${choice}`,
  });

  return (
    <li class="stack" style="--gap: 6px" data-trust={trust}>
      <div class="row">
        <TrustChip trust={trust} />
        <strong id={nameId}>
          <SignerName signer={signer} />
        </strong>
        <span class="row end grow" style="gap: 2px">
          {trust !== 'revoked' && (
            <button
              {...button}
              {...(trust === 'trusted' && explained('untrust'))}
              onClick={change(trust === 'trusted' ? 'untrusted' : 'trusted')}
            >
              {t(trust === 'trusted' ? 'settings_untrust' : 'settings_trust')}
            </button>
          )}
          {!revokedByList && (
            <button
              {...button}
              {...(trust !== 'revoked' && explained('revoke'))}
              onClick={change(trust === 'revoked' ? 'untrusted' : 'revoked')}
            >
              {t(trust === 'revoked' ? 'settings_unrevoke' : 'settings_revoke')}
            </button>
          )}
          <button {...button} ref={renameButton} aria-expanded={renaming} onClick={() => setRenaming(!renaming)}>
            {t('settings_rename')}
          </button>
          {signer.own && (
            <button {...button} {...explained('remove')} onClick={onRemove}>
              {t('settings_remove')}
            </button>
          )}
        </span>
      </div>
      <Fingerprint value={signer.fingerprint} />
      <p class="row muted small" style="column-gap: 24px">
        {signer.name && (
          <span>
            <NameOrigin signer={signer} />
          </span>
        )}
        {decidedBy && <span>{t(`settings_${trust}_by`, { origin: decidedBy })}</span>}
      </p>
      {signer.lookAlike && <Notice tone="caution">{t('settings_look_alike')}</Notice>}
      {renaming && <RenameForm name={signer.name} onSave={rename} onCancel={stopRenaming} />}
      <Outcome action={action} />
    </li>
  );
}

/** What the three ways to withdraw trust do. The rows' buttons refer to it. */
export function ChoiceHints(): JSX.Element {
  return (
    <div class="stack muted small" style="--gap: 2px">
      {CHOICES.map((choice) => (
        <p key={choice}>
          <b>{t(`settings_${choice}`)}:</b> <span id={`hint-${choice}`}>{t(`settings_${choice}_hint`)}</span>
        </p>
      ))}
    </div>
  );
}

function RenameForm(props: { name?: string; onSave: (name: string) => void; onCancel: () => void }): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => input.current?.select(), []);
  return (
    <form
      class="row fields"
      onSubmit={submitting((field) => props.onSave(field('name')))}
      onKeyDown={({ key }) => key === 'Escape' && props.onCancel()}
    >
      <label class="field grow">
        {t('settings_new_name')}
        <input ref={input} name="name" defaultValue={props.name} maxLength={MAX_NAME_LENGTH} dir="auto" />
      </label>
      <button class="primary">{t('settings_save')}</button>
      <button type="button" onClick={props.onCancel}>
        {t('settings_cancel')}
      </button>
    </form>
  );
}
