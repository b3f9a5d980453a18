/** A fresh caption as `verify` prints it. */
import { AGREEMENT_MESSAGES, agreementKey, type FreshCaption } from '../../pipeline/fresh-caption.ts';
import { formatMegabytes } from '../../captioner/plan.ts';
import { DEFAULT_MODEL_BYTES } from '../../captioner/catalogue.ts';
import type { Verdict } from '../../pipeline/verdict/verdict.ts';
import { displayText, quoteText } from '../../text/display.ts';

export const NO_CAPTIONER_HINT = `No captioner is installed. "metaseal captioner download" gets it (about ${formatMegabytes(DEFAULT_MODEL_BYTES)}).`;

/** Lines without indentation, safe for a terminal. */
export function captionLines(fresh: FreshCaption, verdict: Verdict): string[] {
  if (fresh.state === 'no-captioner') return [NO_CAPTIONER_HINT];
  if (fresh.state === 'failed') return [`No fresh caption. ${displayText(fresh.message)}`];
  return [
    ...('caption' in verdict ? [`Signed caption: ${quoteText(verdict.caption)}`] : []),
    `Fresh caption:  ${quoteText(fresh.caption)}`,
    `${fresh.warning ? 'WARNING: ' : ''}${AGREEMENT_MESSAGES[agreementKey(fresh, verdict)]}`,
  ];
}
