/** A verdict's wording in the extension: in the user's language, and weighed by how the picture was obtained. */
import { CREDENTIAL_MESSAGES } from '../../pipeline/credentials/messages.ts';
import { describeLead, type Lead } from '../../pipeline/credentials/wording.ts';
import type { Verdict } from '../../pipeline/verdict/verdict.ts';
import {
  describeVerdict,
  fillMessage,
  statusLabel,
  VERDICT_MESSAGES,
  type Answer,
  type Wording,
} from '../../pipeline/verdict/wording.ts';
import { t } from '../base/ui/i18n.ts';
import messages from './messages.json';
import { doubtOf, mayBeDrawnOver, toneOnScreen, type Circumstances } from './on-screen.ts';

export interface CheckWording extends Wording {
  /** One or two words, for lists and filters. */
  label: string;
}

const ENGLISH: Record<string, string | undefined> = { ...VERDICT_MESSAGES, ...CREDENTIAL_MESSAGES, ...messages };

/** For exports, which programs read. */
export const inEnglish: typeof t = (key, values) => fillMessage(ENGLISH[key] ?? key, values);

/** The headline leads with the strongest finding. The label is always the seal's. */
export function describeCheck(record: Circumstances, verdict: Verdict, say = t): CheckWording & Lead {
  const seal = describeSeal(record, verdict, say);
  const lead = { ...seal, ...describeLead(seal, verdict, record.examination ?? {}, say) };
  const doubt = doubtOf(record);
  // A manifest speaks for its file, every frame included, and not for what a page shows in its place.
  if (lead.subject !== 'credentials' || !doubt || doubt === 'animated') return lead;
  const headline = say('cc_headline_doubted', { headline: lead.headline });
  return { ...lead, headline, tone: lead.tone === 'bad' ? 'bad' : 'caution' };
}

function describeSeal(record: Circumstances, verdict: Verdict, say: typeof t): CheckWording {
  const wording = { ...describeVerdict(verdict, say), label: statusLabel(verdict.status, say) };
  if (verdict.status === 'error') {
    const key = `error_${verdict.code.replaceAll('-', '_')}`;
    return say(key) === key ? wording : { ...wording, explanation: say(key) };
  }
  const withPicture = (answer: string): Answer[] =>
    wording.answers.map((one) =>
      one.question === say('question_picture') ? { ...one, answer, tone: 'caution' } : one,
    );

  if (mayBeDrawnOver(record) && (verdict.status === 'altered' || verdict.status === 'mismatch')) {
    const [headline, explanation, label] = ['headline', 'explanation', 'label'].map((name) =>
      say(`drawn_over_${name}`),
    );
    return { ...wording, headline, explanation, label, tone: 'caution', answers: withPicture(label) };
  }
  const doubt = doubtOf(record);
  if (!doubt) return wording;
  const label = say('doubt_label');
  const isTicked = wording.answers.some(
    ({ question, tone }) => question === say('question_picture') && tone === 'good',
  );
  const answers = isTicked ? withPicture(label) : wording.answers;
  const tone = toneOnScreen(record, wording.tone);
  const proof = isTicked ? say('doubt_proof', { proof: wording.proof ?? '' }) : wording.proof;
  if (tone === wording.tone) return { ...wording, proof, answers };
  const explanation = say(doubt === 'animated' ? 'doubt_explanation_animated' : 'doubt_explanation');
  return { ...wording, headline: say(`doubt_${doubt}`), explanation, label, tone, proof, answers };
}
