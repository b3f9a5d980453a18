/** The paper's second check: a fresh caption of the picture at hand, compared with the signed one. */
import { messageOf, MetasealError } from '../errors.ts';
import type { Verdict } from './verdict/verdict.ts';
import { compareCaptions, type Comparison, type CosineOf } from '../captioner/agreement.ts';

export type ComparedCaption = Comparison & {
  state: 'compared';
  caption: string;
  /** The captions disagree, and nothing else ties the seal to a picture. */
  warning: boolean;
};

export type FreshCaption =
  ComparedCaption | { state: 'no-captioner' } | { state: 'failed'; code: string; message: string };

export type CaptionedVerdict = Extract<Verdict, { caption: string }>;

/** Whether there is a signed caption to put a fresh one beside. */
export function wantsFreshCaption(verdict: Verdict): verdict is CaptionedVerdict {
  return 'caption' in verdict && verdict.caption.trim() !== '';
}

/** Never rejects, and has no way to change the verdict. */
export async function checkCaption(
  verdict: Verdict,
  describe: () => Promise<string | undefined>,
  cosineOf?: CosineOf,
): Promise<FreshCaption> {
  try {
    const caption = await describe();
    if (caption === undefined) return { state: 'no-captioner' };
    const signed = 'caption' in verdict ? verdict : ({ caption: '', captionSource: 'none' } as const);
    const comparison = await compareCaptions(signed, caption, cosineOf);
    const warning = comparison.agreement === 'disagree' && !isTiedToPicture(verdict);
    return { state: 'compared', caption, ...comparison, warning };
  } catch (error) {
    const code = error instanceof MetasealError ? error.code : 'captioner-failed';
    return { state: 'failed', code, message: messageOf(error) };
  }
}

/** English, by message key. The extension's locale holds the same table. */
export const AGREEMENT_MESSAGES = {
  caption_agree: 'The captions agree.',
  caption_agree_weak:
    'The captions agree, but many pictures fit one caption. It does not show that this one was sealed.',
  caption_disagree: 'The captions differ.',
  caption_disagree_minor: 'The captions differ. Captioners make mistakes, and the check of the pixels counts for more.',
  caption_warning: 'The signed caption does not describe this picture. The seal may have been copied from another one.',
  caption_unclear: 'Cannot tell whether the captions agree.',
  caption_by_person: 'Cannot tell: a person wrote the signed caption, and a model cannot check names, places or dates.',
} as const;

export function agreementKey(fresh: ComparedCaption, verdict: Verdict): keyof typeof AGREEMENT_MESSAGES {
  const samePicture = 'content' in verdict && verdict.content?.match === 'same';
  switch (fresh.agreement) {
    case 'agree':
      return samePicture ? 'caption_agree' : 'caption_agree_weak';
    case 'disagree':
      if (fresh.warning) return 'caption_warning';
      return samePicture ? 'caption_disagree_minor' : 'caption_disagree';
    case 'cannot-tell':
      return fresh.reason === 'written-by-person' ? 'caption_by_person' : 'caption_unclear';
  }
}

export function isTiedToPicture(verdict: Verdict): boolean {
  return 'content' in verdict && verdict.content !== undefined;
}
