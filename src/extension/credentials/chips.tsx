/** Content Credentials and AI in a word or two, for lists and their filters. */
import type { JSX } from 'preact';
import { aiClaimOf, describeCredentials } from '../../pipeline/credentials/wording.ts';
import { t } from '../base/ui/i18n.ts';
import { Untrusted } from '../base/ui/untrusted.tsx';
import type { CheckRecord } from '../result/record.ts';
import { fromFile } from './absence.ts';

type Group = [value: string, label: string];

export function credentialsGroup(record: CheckRecord): Group {
  const { credentials, finding, claimsRead } = record.examination;
  if (credentials) {
    const { label } = describeCredentials(credentials, t, finding);
    return [label, label];
  }
  const looked = claimsRead && fromFile(record);
  return looked ? ['none', t('credentials_group_none')] : ['unknown', t('credentials_group_unknown')];
}

export function aiGroup({ examination }: CheckRecord): Group {
  const claim = aiClaimOf(examination) ?? 'none';
  return [claim, t(`credentials_ai_${claim}`)];
}

/** The seal's own manifest is left out: the verdict speaks for it. Only a listed signer is named. */
export function ClaimChips({ record }: { record: CheckRecord }): JSX.Element | null {
  const { credentials, finding } = record.examination;
  const wording = credentials && credentials.seal !== 'own' ? describeCredentials(credentials, t, finding) : undefined;
  const ai = aiClaimOf(record.examination);
  if (!wording && !ai) return null;
  return (
    <span class="row" style="gap: 4px">
      {ai && (
        <span class="chip" data-tone="neutral" data-ai={ai}>
          {t(`credentials_ai_${ai}`)}
        </span>
      )}
      {wording && (
        <span class="chip" data-tone={wording.tone} data-credentials={credentials?.state}>
          {t('credentials_chip', { state: wording.label })}
        </span>
      )}
      {credentials?.state === 'trusted' && credentials.issuer && <Untrusted text={credentials.issuer} />}
    </span>
  );
}
