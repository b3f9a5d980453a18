/**
 * The words for each verdict and adjustment, for the popup, the report and the command line.
 * Headlines and explanations hold no text from a seal or a trust list, so nothing can pose as them.
 */
import type { Adjustment } from '../../compare/content-match.ts';
import type { CaptionSource } from '../../provenance/claim.ts';
import type { Status, Verdict } from './verdict.ts';

/** English, by message key. The extension's build merges this table into its locale. */
export const VERDICT_MESSAGES = {
  status_verified: 'Verified',
  status_partial: 'Partly proven',
  status_unknown_signer: 'Unknown signer',
  status_revoked: 'Revoked key',
  status_altered: 'Altered',
  status_mismatch: 'Wrong picture',
  status_signature_only: 'Signature only',
  status_invalid: 'Not valid',
  status_damaged: 'Unreadable seal',
  status_unsupported: 'Newer seal',
  status_no_seal: 'No seal',
  status_error: 'Not checked',

  headline_verified: 'Verified',
  headline_partial: 'Details not proven',
  headline_partial_part: 'Only a part of this is sealed',
  headline_partial_required: 'Less proof than required',
  headline_unknown_signer: 'Sealed by an unknown signer',
  headline_revoked: 'Sealed with a revoked key',
  headline_altered: 'Altered since it was sealed',
  headline_mismatch: 'This seal belongs to another picture',
  headline_signature_only: 'Signed, but not tied to a picture',
  headline_invalid: 'The seal is not valid',
  headline_no_matching_key: 'The signer’s key is needed',
  headline_damaged: 'Traces of a seal, too faint to read',
  headline_unsupported: 'A seal in a newer format',
  headline_no_seal: 'No seal found',
  headline_error: 'The check could not run',
  headline_adjusted: '{headline} ({adjustments})',

  explain_verified: 'A signer you trust sealed this picture. That does not prove who took it, or that it is true.',
  explain_unknown_signer:
    'This is the picture that was sealed, but anyone can make a key. Compare the fingerprint with one that the signer has published.',
  explain_unknown_signer_unproven:
    'Anyone can make a key, and the proof does not cover all that is shown. Compare the fingerprint with one that the signer has published.',
  explain_partial_outline:
    'A signer you trust sealed a picture with this rough outline. That does not show that the details here, or even the subject, are theirs. A whole, unfiltered copy or their original would settle it.',
  explain_partial_part:
    'The marked part carries the seal of a signer you trust. Nothing around it comes with that seal. Check the picture by itself, or against their original.',
  explain_partial_degraded:
    'This copy is too degraded to compare with the original, so a change could hide in it. A larger or earlier copy would settle it.',
  explain_partial_required:
    'No change was found, but the proof is lower than the one required. The signer’s original would settle it.',
  explain_revoked: 'This key is marked as revoked. Someone other than its owner may have used it.',
  explain_altered: 'Parts of this picture differ from the one that was sealed. The signer did not seal this version.',
  explain_mismatch: 'The seal was made for a different picture. The signer did not seal this one.',
  explain_signature_only:
    'The signature is valid, but nothing ties it to these pixels. It could be copied into any picture.',
  explain_invalid_payload: 'A code was read, but it does not hold a seal. It says nothing about who made this picture.',
  explain_invalid_signature: 'A seal was read, but its signature does not hold. It cannot be credited to anyone.',
  explain_no_matching_key:
    'This caption-only seal names no key, and none that you know fits it. Add the signer’s public key to check it.',
  explain_damaged: 'Heavy compression, shrinking or editing can do this. Try a larger or earlier copy.',
  explain_unsupported: 'This seal uses format {format}. Update metaseal to check it.',
  explain_no_seal: 'Most pictures carry no seal. This says nothing about whether the picture is genuine.',

  proof_exact: 'Proven to the byte: this is the very file that was signed.',
  proof_original: 'Proven at this copy’s full resolution, against the signed original.',
  proof_thumbnail: 'Proven down to a signed 48×48 thumbnail. Finer detail, such as small text, is not.',
  proof_outline: 'Only a rough 16×16 outline matches. No detail is proven.',
  proof_outline_format_1: 'This older kind of seal covers only a rough 16×16 outline. No detail is proven.',
  proof_changed_exact: 'Compared with the signed file.',
  proof_changed_original: 'Compared with the signed original, at this copy’s full resolution.',
  proof_changed_thumbnail: 'Compared with the signed 48×48 thumbnail.',
  proof_changed_outline: 'Compared with the signed 16×16 outline and the hidden pattern.',
  proof_with_cause: '{proof} {cause}',
  shortfall_incomplete: 'The signed thumbnail needs the whole picture, in its own colours.',
  shortfall_unrecovered: 'The signed thumbnail did not come back: compression can do that, and so can an edit.',
  shortfall_sharp_edge:
    'There is a sharp edge where the sealed picture was smooth: noise can do that, and so can an edit.',
  shortfall_file_edited:
    'The file was saved again or edited, if only in its metadata, so its bytes are not the signed ones.',
  shortfall_metadata_edited: 'The file’s metadata was edited after sealing, so its bytes are not the signed ones.',
  shortfall_degraded: 'The copy is too degraded to compare with the original.',

  question_signature: 'Signature',
  question_signer: 'Signer',
  question_picture: 'Picture',
  answer_signature_valid: 'Valid',
  answer_signature_invalid: 'Not valid',
  answer_signature_unchecked: 'Not checked',
  answer_signer_trusted: 'Trusted',
  answer_signer_untrusted: 'Not trusted',
  answer_signer_revoked: 'Revoked',
  answer_signer_unknown: 'Unknown',
  answer_picture_same: 'As sealed',
  answer_picture_unproven: 'Not fully proven',
  answer_picture_altered: 'Changed',
  answer_picture_different: 'Different',
  answer_picture_unchecked: 'Not compared',

  adjustment_mirrored: 'mirrored',
  adjustment_turned: 'turned {degrees}°',
  adjustment_straightened: 'tilted {degrees}°',
  adjustment_perspective: 'seen at a slant',
  adjustment_cropped: 'cropped, {percent}% missing',
  adjustment_margins: 'margins added',
  adjustment_softened: 'blurred',
  adjustment_stretched: 'stretched',
  adjustment_tone: 'brightness or contrast changed',
  adjustment_sharpened: 'sharpened',
  adjustment_curve: 'tone curve changed',
  adjustment_colour: 'colours filtered',
  adjustment_monochrome: 'black and white, or toned',
  adjustment_resampled: 'edges worn by resizing',
  adjustment_corners: 'corners rounded',
  adjustment_background: 'transparent background filled',

  caption_source_signer: 'written by the signer',
  caption_source_model: 'written by a captioning model',
  caption_source_metadata: 'taken from the file’s description',
  caption_source_none: 'no caption',

  note_animated: 'This is an animation, or has several pages. Only its first frame was checked.',
  note_quick: 'This was a quick check: a cropped, turned or framed seal was not looked for.',
} as const;

export type WordingKey = keyof typeof VERDICT_MESSAGES;
export type Values = Record<string, string | number>;
/** Looks up a message. The extension passes the browser's i18n; the default is English. */
export type Translate = (key: WordingKey, values?: Values) => string;

/** How a verdict or an answer is coloured. Only `verified` is a `good` verdict. */
export type Tone = 'good' | 'caution' | 'bad' | 'neutral';

export interface Answer {
  question: string;
  answer: string;
  tone: Tone;
}

export interface Wording {
  /** Names any adjustment: "Verified (mirrored; cropped, 6% missing)". */
  headline: string;
  /** For `error` this is the error's message, which may quote a file: escape it as untrusted text. */
  explanation: string;
  tone: Tone;
  /** How much is proven, in one line. Absent when no picture was compared. */
  proof?: string;
  /** Signature, signer and picture. Empty when no payload was read. */
  answers: Answer[];
}

export const STATUS_TONES: Record<Status, Tone> = {
  verified: 'good',
  partial: 'caution',
  'unknown-signer': 'caution',
  revoked: 'bad',
  altered: 'bad',
  mismatch: 'bad',
  'signature-only': 'caution',
  invalid: 'bad',
  damaged: 'neutral',
  unsupported: 'neutral',
  'no-seal': 'neutral',
  error: 'neutral',
};

export const TRUST_TONES = { trusted: 'good', untrusted: 'caution', revoked: 'bad' } as const;

/** Fills each `{name}` in one pass, so a value that holds braces stays as it is. */
export function fillMessage(text: string, values: Values = {}): string {
  return text.replace(/\{(\w+)\}/g, (whole, name: string) => String(values[name] ?? whole));
}

export const english: Translate = (key, values) => fillMessage(VERDICT_MESSAGES[key], values);

export function describeVerdict(verdict: Verdict, t: Translate = english): Wording {
  const answers = answersOf(verdict, t);
  if (lacksKey(verdict)) {
    return {
      headline: t('headline_no_matching_key'),
      explanation: t('explain_no_matching_key'),
      tone: 'neutral',
      answers,
    };
  }
  const plain = t(headlineKey(verdict));
  const content = 'signer' in verdict ? verdict.content : undefined;
  const undone = content && content.match !== 'different' ? content.adjustments : [];
  const adjustments = undone.map((adjustment) => describeAdjustment(adjustment, t)).join('; ');
  const headline = adjustments ? t('headline_adjusted', { headline: plain, adjustments }) : plain;
  const proof = describeProof(verdict, t);
  return { headline, explanation: explain(verdict, t), tone: STATUS_TONES[verdict.status], proof, answers };
}

function headlineKey(verdict: Verdict): WordingKey {
  const gap = verdict.status === 'partial' && verdict.gap;
  return gap === 'part' || gap === 'required' ? `headline_partial_${gap}` : `headline_${keyOf(verdict.status)}`;
}

function describeProof(verdict: Verdict, t: Translate): string | undefined {
  if (!('signer' in verdict) || !verdict.content) return undefined;
  const { match, shortfall } = verdict.content;
  if (match !== 'same') return t(`proof_changed_${verdict.proof}`);
  const older = verdict.proof === 'outline' && verdict.claim.format === 1;
  const proof = t(older ? 'proof_outline_format_1' : `proof_${verdict.proof}`);
  return shortfall ? t('proof_with_cause', { proof, cause: t(`shortfall_${keyOf(shortfall)}`) }) : proof;
}

/** One or two words for a status, for lists and filters. */
export function statusLabel(status: Status, t: Translate = english): string {
  return t(`status_${keyOf(status)}`);
}

export function describeAdjustment(adjustment: Adjustment, t: Translate = english): string {
  if (adjustment.kind === 'turned') return t('adjustment_turned', { degrees: adjustment.degrees });
  if (adjustment.kind === 'straightened')
    return t('adjustment_straightened', { degrees: Math.abs(adjustment.degrees) });
  if (adjustment.kind === 'cropped') return t('adjustment_cropped', { percent: Math.round(adjustment.missingPercent) });
  return t(`adjustment_${adjustment.kind}`);
}

export function describeCaptionSource(source: CaptionSource, t: Translate = english): string {
  return t(`caption_source_${source}`);
}

function explain(verdict: Verdict, t: Translate): string {
  if (verdict.status === 'error') return verdict.message;
  if (verdict.status === 'unsupported') return t('explain_unsupported', { format: verdict.format });
  if (verdict.status === 'partial') return t(`explain_partial_${verdict.gap ?? 'outline'}`);
  if (verdict.status === 'unknown-signer' && verdict.gap) return t('explain_unknown_signer_unproven');
  if (verdict.status !== 'invalid') return t(`explain_${keyOf(verdict.status)}`);
  return t(verdict.reason === 'payload' ? 'explain_invalid_payload' : 'explain_invalid_signature');
}

function answersOf(verdict: Verdict, t: Translate): Answer[] {
  const row = (question: WordingKey, answer: WordingKey, tone: Tone): Answer => ({
    question: t(question),
    answer: t(answer),
    tone,
  });
  const notCompared = row('question_picture', 'answer_picture_unchecked', 'neutral');
  if (verdict.status === 'invalid') {
    const signature = lacksKey(verdict)
      ? row('question_signature', 'answer_signature_unchecked', 'neutral')
      : row('question_signature', 'answer_signature_invalid', 'bad');
    return [signature, row('question_signer', 'answer_signer_unknown', 'neutral'), notCompared];
  }
  if (!('signer' in verdict)) return [];
  const { signer, content, gap } = verdict;
  const picture = gap
    ? row('question_picture', 'answer_picture_unproven', 'caution')
    : content && row('question_picture', `answer_picture_${content.match}`, content.match === 'same' ? 'good' : 'bad');
  return [
    row('question_signature', 'answer_signature_valid', 'good'),
    row('question_signer', `answer_signer_${signer.trust}`, TRUST_TONES[signer.trust]),
    picture ?? notCompared,
  ];
}

/** The paper's payload with no known key to try it against, which is nobody's fault. */
function lacksKey(verdict: Verdict): boolean {
  return verdict.status === 'invalid' && verdict.reason === 'no-matching-key';
}

type Underscored<Name> = Name extends `${infer First}-${infer Rest}` ? `${First}_${Rest}` : Name;

function keyOf<Name extends string>(name: Name): Underscored<Name> {
  return name.replace('-', '_') as Underscored<Name>;
}
