/** The facts in a report: where the picture came from, what its seal holds, and how to check it again. */
import { hexToBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import type { ComponentChildren, JSX } from 'preact';
import { browser } from 'wxt/browser';
import type { Verdict } from '../../pipeline/verdict/verdict.ts';
import { describeCaptionSource } from '../../pipeline/verdict/wording.ts';
import { publicKeyPem } from '../../trust/keys/write.ts';
import { t } from '../base/ui/i18n.ts';
import { Untrusted } from '../base/ui/untrusted.tsx';
import { shortAddress, type CheckRecord } from '../result/record.ts';
import { NameOrigin } from '../trust/labels.tsx';
import { attach, type Attachment } from './attachment.ts';

export function SourceFacts({ record }: { record: CheckRecord }): JSX.Element {
  const { picture, model } = record.examination;
  const facts = {
    page: untrusted(shortAddress(record.pageUrl)),
    address: untrusted(shortAddress(record.imageUrl)),
    file: untrusted(record.fileName),
    method: t(`source_${record.method}`),
    time: record.checkedAt,
    sha256: code(record.sha256),
    size: picture && t('report_pixels', { width: picture.width, height: picture.height }),
    model,
    software: `metaseal ${browser.runtime.getManifest().version}`,
  };
  return <Facts title={t('report_source')} facts={facts} />;
}

export function SealFacts({ verdict }: { verdict: Verdict }): JSX.Element | null {
  const payload = code('qr' in verdict ? verdict.qr.payload : undefined);
  if (!('signer' in verdict)) return payload ? <Facts title={t('report_seal')} facts={{ payload }} /> : null;
  const { signer, caption, captionSource, claim } = verdict;
  const facts = {
    signer: signer.name && remarked(signer.name, <NameOrigin signer={signer} />),
    fingerprint: code(signer.fingerprint),
    caption: caption && remarked(caption, describeCaptionSource(captionSource, t)),
    date: claim && remarked(claim.date, t('report_date_claim')),
    sealed_size: claim && t('report_pixels', { width: claim.width, height: claim.height }),
    format: claim?.format,
    key: <pre>{publicKeyPem(hexToBytes(signer.publicKey))}</pre>,
    signature: code(claim?.signature),
    payload,
  };
  // A seal in a picture that it was not made for must not read as that picture's credit.
  const foreign = verdict.status === 'altered' || verdict.status === 'mismatch';
  return <Facts title={t(foreign ? 'report_seal_of_original' : 'report_seal')} facts={facts} />;
}

/** The commands hold no text from the picture or its page, so they are safe to paste into a shell. */
interface RecheckProps {
  verdict: Verdict;
  file?: Attachment;
  qr?: string;
  /** The verdict rests on the signer's original, which the report does not carry. */
  original?: boolean;
}

export function Recheck({ verdict, file, qr, original }: RecheckProps): JSX.Element {
  const signer = 'signer' in verdict ? verdict.signer : undefined;
  const key = signer && attach('signer.pem', utf8ToBytes(publicKeyPem(hexToBytes(signer.publicKey))));
  const files = [file, key, qr ? { name: 'qr.png', url: qr } : undefined].filter((entry) => entry !== undefined);
  const name = file?.name ?? 'PICTURE';
  const trust = signer?.trust === 'trusted' ? ' --trust signer.pem' : '';
  const commands = [
    `shasum -a 256 ${name}`,
    `metaseal verify ${name}${trust}${original ? ' --original ORIGINAL' : ''}`,
    // The paper's payload names no key, so the QR alone is checked against the one in this report.
    ...(qr
      ? [`metaseal verify --pattern qr.png${key && signer.trust !== 'revoked' ? ' --trust signer.pem' : ''}`]
      : []),
  ];
  return (
    <section>
      <h2>{t('report_recheck')}</h2>
      <p>{t(file ? 'report_recheck_attached' : 'report_recheck_fetch')}</p>
      <pre class="commands">{commands.join('\n')}</pre>
      {original && <p>{t('report_recheck_original')}</p>}
      {key && <p>{t(signer.trust === 'revoked' ? 'report_recheck_revoked' : 'report_recheck_key')}</p>}
      <p class="files">
        {files.map(({ name, url }) => (
          <a href={url} download={name}>
            {t('report_save', { name })}
          </a>
        ))}
      </p>
    </section>
  );
}

function Facts({ title, facts }: { title: string; facts: Record<string, ComponentChildren> }): JSX.Element {
  return (
    <section>
      <h2>{title}</h2>
      <dl class="facts">
        {Object.entries(facts)
          .filter(([, value]) => value)
          .map(([name, value]) => (
            <div>
              <dt>{t(`report_fact_${name}`)}</dt>
              <dd>{value}</dd>
            </div>
          ))}
      </dl>
    </section>
  );
}

function untrusted(text: string | undefined): JSX.Element | undefined {
  return text ? <Untrusted text={text} /> : undefined;
}

function code(text: string | undefined): JSX.Element | undefined {
  return text ? <code>{text}</code> : undefined;
}

function remarked(text: string, remark: ComponentChildren): JSX.Element {
  return (
    <>
      <Untrusted text={text} />
      <div class="muted">{remark}</div>
    </>
  );
}
