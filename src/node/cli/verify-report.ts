/** What `metaseal verify` says about each picture. */
import type { FreshCaption } from '../../pipeline/fresh-caption.ts';
import type { Examination } from '../../pipeline/verdict/finding.ts';
import type { Signer, Verdict } from '../../pipeline/verdict/verdict.ts';
import { describeAdjustment, describeCaptionSource, describeVerdict, english } from '../../pipeline/verdict/wording.ts';
import { displayText, quoteText, shortFingerprint } from '../../text/display.ts';
import { briefClaims, claimDetails, CREDENTIAL_COLUMNS, leadOf } from './credential-report.ts';
import { briefOriginal, originalJson, originalLines } from './originals.ts';
import { describePlaces } from './places.ts';
import type { Layout } from './records.ts';
import { coloured, field, printLines, printProblem } from './terminal.ts';

const STATUS_WIDTH = 'signature-only'.length;

export interface Checked {
  file: string;
  sha256?: string;
  examination: Examination;
  verdict: Verdict;
  /** On the other sealed pictures in the file. */
  others?: Verdict[];
  /** The evidence files that were written. */
  evidence?: string[];
  freshCaption?: FreshCaption;
}

type Signed = Extract<Verdict, { signer: Signer }>;
const signedOf = (verdict: Verdict): Signed | undefined => ('signer' in verdict ? verdict : undefined);

function messageOf(checked: Checked): string {
  return checked.verdict.status === 'error' ? checked.verdict.message : leadOf(checked).headline;
}

function sealFields(verdict: Verdict): object {
  const { signer, caption, captionSource, claim, content, proof, gap } = signedOf(verdict) ?? {};
  return {
    ...{ signer, caption, captionSource, date: claim?.date },
    ...{ proof, gap, shortfall: content?.shortfall, part: content?.part },
    ...{ match: content?.match, adjustments: content?.adjustments, regions: content?.regions },
    format: verdict.status === 'unsupported' ? verdict.format : claim?.format,
    payload: 'qr' in verdict ? verdict.qr.payload : undefined,
  };
}

/** Fields that do not apply are undefined, and so are left out. */
function toJson(checked: Checked): object {
  const { file, sha256, verdict, examination, evidence, freshCaption } = checked;
  const { picture, model, quick, credentials, labels, metadata } = examination;
  return {
    file,
    status: verdict.status,
    message: messageOf(checked),
    code: verdict.status === 'error' ? verdict.code : undefined,
    reason: verdict.status === 'invalid' ? verdict.reason : undefined,
    ...sealFields(verdict),
    ...{ width: picture?.width, height: picture?.height, frame: picture?.animated ? 1 : undefined },
    others: checked.others?.map((other) => ({
      status: other.status,
      message: describeVerdict(other).headline,
      ...sealFields(other),
    })),
    original: originalJson(examination.original),
    ...{ credentials, labels, metadata },
    ...{ sha256, model, quick: quick || undefined, evidence, freshCaption },
  };
}

/** A few lines for a picture on its own, and one line each among many. */
export function verifyLayout(single: boolean): Layout<Checked> {
  return {
    toJson,
    columns: {
      file: ({ file }) => file,
      status: ({ verdict }) => verdict.status,
      signer: ({ verdict }) => signedOf(verdict)?.signer.name,
      fingerprint: ({ verdict }) => signedOf(verdict)?.signer.fingerprint,
      caption: ({ verdict }) => signedOf(verdict)?.caption,
      date: ({ verdict }) => signedOf(verdict)?.claim?.date,
      sha256: ({ sha256 }) => sha256,
      fresh_caption: ({ freshCaption }) => (freshCaption?.state === 'compared' ? freshCaption.caption : undefined),
      message: (checked) =>
        [messageOf(checked), ...notes(checked), ...othersOf(checked).map((other) => `Also ${other}`)].join(' - '),
      proof: ({ verdict }) => signedOf(verdict)?.proof,
      ...CREDENTIAL_COLUMNS,
      original: ({ examination }) => examination.original?.state,
    },
    async printText(checked) {
      const { file, verdict } = checked;
      if (verdict.status === 'error') printProblem('error', `${file}: ${verdict.message}`);
      // A picture that is too small for a seal can still carry credentials or a label.
      if (verdict.status === 'error' && leadOf(checked).subject === 'seal') return;
      const status = coloured(verdict.status.padEnd(single ? 0 : STATUS_WIDTH), describeVerdict(verdict).tone);
      const first = `${status}  ${displayText(file)}`;
      await printLines(single ? [first, ...details(checked)] : [first + brief(checked)]);
    },
  };
}

function notes(checked: Checked): string[] {
  const { picture, quick, finding } = checked.examination;
  const missed = quick && (finding.kind === 'nothing' || finding.kind === 'traces');
  return [
    ...leadOf(checked).notes,
    ...(picture?.animated ? [english('note_animated')] : []),
    ...(missed ? [english('note_quick')] : []),
  ];
}

function keyOf({ name, fingerprint }: Signer): string {
  return name ? `key of ${quoteText(name)}` : `key ${shortFingerprint(fingerprint)}`;
}

/** A line for each of the other sealed pictures. */
function othersOf({ others = [] }: Checked): string[] {
  return others.map((other) => {
    const { signer, content, caption } = signedOf(other) ?? {};
    const facts = [
      content?.part && `at ${describePlaces([content.part])}`,
      signer && keyOf(signer),
      content?.match === 'altered' && `changed at ${describePlaces(content.regions)}`,
      caption && quoteText(caption),
    ];
    return `${other.status}: ${facts.filter(Boolean).join('; ')}`;
  });
}

function brief({ verdict, examination, others }: Checked): string {
  const { signer, content, proof } = signedOf(verdict) ?? {};
  const parts = [
    signer && keyOf(signer),
    content?.match === 'same' && `proof: ${proof}`,
    content?.match !== 'different' && content?.adjustments.map((change) => describeAdjustment(change)).join('; '),
    others && `${others.length + 1} sealed pictures`,
    briefOriginal(examination.original),
    ...briefClaims(examination),
    examination.picture?.animated && 'animation: only frame 1 was checked',
  ].filter(Boolean);
  return parts.length > 0 ? `  (${parts.join('; ')})` : '';
}

function details(checked: Checked): string[] {
  const { headline, explanation, proof, answers } = leadOf(checked);
  const { signer, caption, captionSource = 'none', claim, content } = signedOf(checked.verdict) ?? {};
  const [signature, trust, picture] = answers.map(({ answer }) => answer);
  return [
    `  ${headline}. ${explanation}`,
    ...field('Signature', signature),
    ...field('Signer', [trust, signer && nameOf(signer)].filter(Boolean).join(': ')),
    ...field('Key', signer?.fingerprint),
    ...field('Picture', picture),
    ...field('Proof', proof),
    ...originalLines(checked.examination.original),
    ...field('Found at', content?.part && describePlaces([content.part])),
    ...field('Changed', content?.match === 'altered' && describePlaces(content.regions)),
    ...field('Caption', caption && `${quoteText(caption)}, ${describeCaptionSource(captionSource)}`),
    ...field('Date', claim && `${claim.date.slice(0, 16).replace('T', ' ')} UTC, as the signer claims`),
    ...othersOf(checked).flatMap((other) => field('Also', other)),
    ...notes(checked).flatMap((note) => field('Note', note)),
    ...claimDetails(checked),
    ...(checked.evidence ?? []).flatMap((path, index) => field(index === 0 ? 'Evidence' : '', displayText(path))),
  ];
}

function nameOf({ name, origin, trust }: Signer): string | undefined {
  if (name) return origin ? `${quoteText(name)}, named by ${displayText(origin)}` : quoteText(name);
  return trust === 'untrusted' ? "give the signer's public key with --trust FILE" : undefined;
}
