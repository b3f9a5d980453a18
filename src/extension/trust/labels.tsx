/** How a signer's trust and the origin of their name are shown. */
import type { JSX } from 'preact';
import { TRUST_TONES } from '../../pipeline/verdict/wording.ts';
import { FILE_ORIGIN } from '../../trust/changes.ts';
import type { KnownSigner } from '../../trust/known-signer.ts';
import type { Trust } from '../../trust/signer.ts';
import { t } from '../base/ui/i18n.ts';
import { Icon } from '../base/ui/icon.tsx';
import { Untrusted } from '../base/ui/untrusted.tsx';

export function TrustChip({ trust }: { trust: Trust }): JSX.Element {
  return (
    <span class="chip" data-tone={TRUST_TONES[trust]}>
      <Icon name={TRUST_TONES[trust]} />
      {t(`answer_signer_${trust}`)}
    </span>
  );
}

export function NameOrigin({ signer: { name, origin } }: { signer: KnownSigner }): JSX.Element | null {
  if (!name) return null;
  if (!origin) return <>{t('trust_named_by_you')}</>;
  const fromFile = origin.startsWith(FILE_ORIGIN);
  return (
    <>
      {t(fromFile ? 'trust_named_in_file' : 'trust_named_by')}{' '}
      <Untrusted text={fromFile ? origin.slice(FILE_ORIGIN.length) : origin} />
    </>
  );
}
