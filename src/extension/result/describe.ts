/** A verdict's wording in the extension: in the user's language, and weighed by how the picture was obtained. */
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

const ENGLISH: Record<string, string | undefined> = { ...VERDICT_MESSAGES, ...messages };

/** For exports, which programs read. */
export const inEnglish: typeof t = (key, values) => fillMessage(ENGLISH[key] ?? key, values);

export function describeCheck(record: Circumstances, verdict: Verdict, say = t): CheckWording {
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
  if (tone === wording.tone) return { ...wording, answers };
  const explanation = say(doubt === 'animated' ? 'doubt_explanation_animated' : 'doubt_explanation');
  return { ...wording, headline: say(`doubt_${doubt}`), explanation, label, tone, answers };
}
