/**
 * The words for Content Credentials and labels, and the one headline that leads a result.
 * As with verdicts, headlines and explanations hold no text from a file, so nothing can pose as them.
 */
import type { Action, AiRole, Credentials, Ingredient } from '../../provenance/c2pa/credentials.ts';
import type { Label } from '../../provenance/labels/labels.ts';
import { strongestRole } from '../../provenance/source-type.ts';
import type { Examination, Finding } from '../verdict/finding.ts';
import type { Verdict } from '../verdict/verdict.ts';
import { fillMessage, type Tone, type Values, type Wording } from '../verdict/wording.ts';
import { CREDENTIAL_MESSAGES } from './messages.ts';

export type CredentialKey = keyof typeof CREDENTIAL_MESSAGES;
export type Translate = (key: CredentialKey, values?: Values) => string;
export type FileClaims = Pick<Examination, 'credentials' | 'labels'>;

export const english: Translate = (key, values) => fillMessage(CREDENTIAL_MESSAGES[key], values);

export interface CredentialsWording {
  /** One or two words for the state. */
  label: string;
  explanation: string;
  /** Never `good`: green is a seal's, and credentials are not a verdict on the picture. */
  tone: Exclude<Tone, 'good'>;
  /** False when the signature does not hold, and the content cannot be credited to the signer that it names. */
  attributable: boolean;
}

/** A verdict's wording, led by the strongest finding. */
export interface Lead extends Wording {
  /** What the headline speaks of. */
  subject: 'seal' | 'credentials' | 'label';
  /** What else the reader must not miss: AI, a conflict, or the seal's own result. */
  notes: string[];
}

/** The state, told apart as far as its wording differs. */
type Standing = 'trusted' | 'valid' | 'remote' | NonNullable<Credentials['problem']>;

function standingOf({ state, problem }: Pick<Credentials, 'state' | 'problem'>): Standing {
  return state === 'invalid' ? (problem ?? 'broken') : state;
}

const keyOf = (standing: Standing) => (standing === 'too-large' ? 'too_large' : standing);

const TONES: Partial<Record<Standing, CredentialsWording['tone']>> = {
  valid: 'caution',
  changed: 'caution',
  certificate: 'caution',
  ingredient: 'caution',
  broken: 'bad',
};

/** `finding` is the seal's, which can tell an edit of the metadata from one of the picture. */
export function describeCredentials(
  credentials: Credentials,
  t: Translate = english,
  finding?: Finding,
): CredentialsWording {
  const standing = standingOf(credentials);
  const attributable = standing !== 'broken';
  if (standing === 'valid' && credentials.seal === 'own') {
    return { label: t('cc_state_own'), explanation: t('cc_explain_own'), tone: 'neutral', attributable };
  }
  if (standing === 'changed' && finding?.kind === 'seal' && finding.content?.shortfall === 'metadata-edited') {
    return { label: t('cc_state_metadata'), explanation: t('cc_explain_metadata'), tone: 'neutral', attributable };
  }
  const list = credentials.trustList;
  const explanation = t(standing === 'trusted' && list ? `cc_explain_${list}_list` : `cc_explain_${keyOf(standing)}`);
  return { label: describeState(credentials, t), explanation, tone: TONES[standing] ?? 'neutral', attributable };
}

export function describeState(credentials: Pick<Credentials, 'state' | 'problem'>, t: Translate = english): string {
  return t(`cc_state_${keyOf(standingOf(credentials))}`);
}

/** What credentials say about AI, unless they do not hold for this file. */
export function signedAiRole(credentials: Credentials | undefined): AiRole | undefined {
  return credentials?.problem === 'broken' || credentials?.problem === 'changed' ? undefined : credentials?.aiRole;
}

export function labelledAiRole(labels: readonly Label[] = []): AiRole | undefined {
  return strongestRole(labels.map(({ aiRole }) => aiRole));
}

/** For lists and filters: whether AI is declared under a signature that holds, or only by a label. */
export function aiClaimOf({ credentials, labels }: FileClaims): 'signed' | 'unsigned' | undefined {
  if (signedAiRole(credentials)) return 'signed';
  return labelledAiRole(labels) || credentials?.ai ? 'unsigned' : undefined;
}

/** The program that a label or the manifest names. It is text from the file. */
export function generatorOf({ credentials, labels }: FileClaims): string | undefined {
  return labels?.find(({ generator }) => generator)?.generator ?? credentials?.generator;
}

/** `wording` is the seal's own. */
export function describeLead(wording: Wording, verdict: Verdict, claims: FileClaims, t: Translate = english): Lead {
  const { credentials } = claims;
  const [signed, labelled] = [signedAiRole(credentials), labelledAiRole(claims.labels)];
  const subject = subjectOf(verdict, claims);
  const conflict = credentials && conflictOf(verdict, credentials);
  const standing = credentials && standingOf(credentials);
  const intact = standing === 'trusted' || standing === 'valid' || standing === 'expired';
  const inHeadline = subject === 'label' || (subject === 'credentials' && signed && intact);
  const ai = signed ? (`cc_note_ai_${signed}` as const) : labelled && (`cc_note_label_${labelled}` as const);
  const notes = [ai && !inHeadline && t(ai), conflict && t(conflict)].filter((note) => typeof note === 'string');
  if (subject === 'seal') return { ...wording, subject, notes };

  const { status } = verdict;
  const sealNote = status === 'no-seal' ? 'cc_note_no_seal' : status === 'error' ? 'cc_note_too_small' : 'cc_note_seal';
  notes.push(t(sealNote, { headline: wording.headline }));
  if (subject === 'label' || !credentials || !standing) {
    const headline = t(`cc_headline_label_${labelled ?? 'made'}`);
    return { ...wording, headline, explanation: t('cc_explain_label'), tone: 'neutral', subject, notes };
  }
  const { explanation, tone } = describeCredentials(credentials, t);
  const headline = t(intact && signed ? `cc_headline_${standing}_${signed}` : `cc_headline_${keyOf(standing)}`);
  return { ...wording, headline, explanation, tone, subject, notes };
}

/** A seal that was read leads, unless its signer is a stranger and that of the credentials is not. */
function subjectOf(verdict: Verdict, { credentials, labels }: FileClaims): Lead['subject'] {
  if (verdict.status === 'unknown-signer') {
    return credentials?.state === 'trusted' ? 'credentials' : 'seal';
  }
  const tooSmall = verdict.status === 'error' && verdict.code === 'picture-too-small';
  if (!tooSmall && verdict.status !== 'no-seal' && verdict.status !== 'damaged') return 'seal';
  const unread = ['remote', 'too-large', 'unreadable'].includes(credentials ? standingOf(credentials) : '');
  if (labelledAiRole(labels) && (!credentials || unread)) return 'label';
  return credentials ? 'credentials' : 'seal';
}

function conflictOf(verdict: Verdict, credentials: Credentials): CredentialKey | undefined {
  const match = 'signer' in verdict ? verdict.content?.match : undefined;
  const intact = credentials.state === 'trusted' || credentials.state === 'valid';
  if (intact && (match === 'altered' || match === 'different')) return 'cc_conflict_signed_after';
  if (credentials.seal === 'other-key') return 'cc_conflict_other_key';
  if (credentials.seal === 'not-found') return match ? 'cc_conflict_other_seal' : 'cc_conflict_no_seal';
  // For the seal's own manifest, the line on proof already names the cause.
  const differs = credentials.problem === 'changed' || credentials.problem === 'broken';
  return match === 'same' && differs && !credentials.seal ? 'cc_conflict_stale' : undefined;
}

/** An action that has no wording keeps its own name, which is then text from the file. */
export function describeAction({ action }: Action, t: Translate = english): string {
  const key = `cc_action_${action.replace(/^c2pa\.(\w+).*/, '$1')}`;
  return action.startsWith('c2pa.') && Object.hasOwn(CREDENTIAL_MESSAGES, key) ? t(key as CredentialKey) : action;
}

/** Undefined for a term of IPTC's that has no wording. */
export function describeSource(term: string | undefined, t: Translate = english): string | undefined {
  const key = `cc_source_${term}`;
  return Object.hasOwn(CREDENTIAL_MESSAGES, key) ? t(key as CredentialKey) : undefined;
}

export function describeRelationship({ relationship }: Ingredient, t: Translate = english): string {
  const known = relationship === 'parentOf' || relationship === 'inputTo' ? relationship : 'componentOf';
  return t(`cc_relationship_${known}`);
}
