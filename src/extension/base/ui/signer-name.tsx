/** A signer's name, or the start of the key's fingerprint where there is none. */
import type { JSX } from 'preact';
import type { Signer } from '../../../pipeline/verdict/verdict.ts';
import { shortFingerprint } from '../../../text/display.ts';
import { t } from './i18n.ts';
import { Untrusted } from './untrusted.tsx';

export function SignerName({ signer }: { signer: Signer }): JSX.Element {
  if (signer.name) return <Untrusted text={signer.name} />;
  return <span class="muted">{t('ui_unnamed_key', { fingerprint: shortFingerprint(signer.fingerprint) })}</span>;
}
