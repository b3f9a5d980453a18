/** Many checks as one CSV or JSON file. docs/trust.md lists the fields. */
import { aiClaimOf, generatorOf } from '../../pipeline/credentials/wording.ts';
import { csvRow } from '../../text/csv.ts';
import { safeJson } from '../../text/display.ts';
import type { KnownSigner } from '../../trust/known-signer.ts';
import { describeCheck, inEnglish } from '../result/describe.ts';
import { doubtOf } from '../result/on-screen.ts';
import { shortAddress, type CheckRecord } from '../result/record.ts';
import { partOf, verdictsOf } from '../result/seals.ts';
import { changedAreas } from './areas.ts';

type Entry = ReturnType<typeof entryOf>;

const COLUMNS: Record<string, (entry: Entry) => string | number | undefined> = {
  checked_at: (entry) => entry.checkedAt,
  status: (entry) => entry.status,
  headline: (entry) => entry.headline,
  page_url: (entry) => entry.pageUrl,
  image_url: (entry) => entry.imageUrl,
  file_name: (entry) => entry.fileName,
  signer_name: (entry) => entry.signer?.name,
  signer_origin: (entry) => entry.signer?.origin,
  signer_trust: (entry) => entry.signer?.trust,
  signer_fingerprint: (entry) => entry.signer?.fingerprint,
  caption: (entry) => entry.caption,
  sealed_at: (entry) => entry.sealedAt,
  changed_regions: (entry) => entry.regions && changedAreas(entry.regions).length,
  sha256: (entry) => entry.sha256,
  method: (entry) => entry.method,
  notes: (entry) => entry.notes.join(' '),
  model: (entry) => entry.model,
  error: (entry) => entry.error,
  proof: (entry) => entry.proof,
  confirmed: (entry) => String(entry.confirmed),
  credentials: (entry) => entry.credentials?.state,
  issuer: (entry) => entry.credentials?.issuer,
  ai: aiClaimOf,
  generator: generatorOf,
};

/** The byte-order mark makes Excel read the file as UTF-8. */
export function auditCsv(records: readonly CheckRecord[], signers: readonly KnownSigner[]): string {
  const entries = records.map((record) => entryOf(record, signers));
  const rows = entries.map((entry) => Object.values(COLUMNS).map((cell) => cell(entry)));
  return `\ufeff${[Object.keys(COLUMNS), ...rows].map(csvRow).join('')}`;
}

export function auditJson(records: readonly CheckRecord[], signers: readonly KnownSigner[]): string {
  const checks = records.map((record) => entryOf(record, signers));
  return `${safeJson({ format: 'metaseal-audit', version: 1, exportedAt: new Date().toISOString(), checks }, 2)}\n`;
}

function entryOf(record: CheckRecord, signers: readonly KnownSigner[]) {
  const { checkedAt, fileName, method, sha256, examination } = record;
  const [verdict, ...others] = verdictsOf(examination, signers);
  const signed = 'signer' in verdict ? verdict : undefined;
  return {
    checkedAt,
    status: verdict.status,
    headline: describeCheck(record, verdict, inEnglish).headline,
    confirmed: doubtOf(record) === undefined,
    proof: signed?.content && signed.proof,
    part: partOf(verdict),
    others:
      examination.others &&
      others.map((other) => ({
        status: other.status,
        part: partOf(other),
        ...('signer' in other && { signer: other.signer, caption: other.caption, proof: other.content && other.proof }),
      })),
    pageUrl: shortAddress(record.pageUrl),
    imageUrl: shortAddress(record.imageUrl),
    fileName,
    signer: signed?.signer,
    caption: signed?.caption,
    captionSource: signed?.captionSource,
    sealedAt: signed?.claim?.date,
    adjustments: signed?.content?.adjustments,
    regions: signed?.content?.regions,
    payload: 'qr' in verdict ? verdict.qr.payload : undefined,
    sha256,
    method,
    notes: [
      ...(record.notes ?? []),
      ...(examination.quick ? ['quick'] : []),
      ...(examination.picture?.animated ? ['first-frame'] : []),
    ],
    credentials: examination.credentials,
    labels: examination.labels,
    metadata: examination.metadata,
    model: examination.model,
    error: verdict.status === 'error' ? verdict.message : undefined,
  };
}
