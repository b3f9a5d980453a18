/** Picks the caption to sign: the signer's own, else the model's, else the file's description, else none. */
import { messageOf } from '../errors.ts';
import type { DecodedFile } from '../image/files/codec.ts';
import type { Pixels } from '../image/pixels.ts';
import type { CaptionSource } from '../provenance/claim.ts';
import { captionExcess } from './sign.ts';

export interface Warning {
  code: string;
  message: string;
}

export interface CaptionOptions {
  caption?: string;
  /** The captioner. It is asked only without `caption`, and if it fails the seal is still made. */
  describe?: (pixels: Pixels) => Promise<string | undefined>;
}

export async function chooseCaption(
  { info, pixels }: DecodedFile,
  { caption, describe }: CaptionOptions,
): Promise<{ caption: string; captionSource: CaptionSource; warnings: Warning[] }> {
  const warnings: Warning[] = [];
  if (caption !== undefined) return { caption, captionSource: caption === '' ? 'none' : 'signer', warnings };

  const described = await describe?.(pixels).catch((error: unknown) => {
    warnings.push({ code: 'captioner-failed', message: `The captioner gave no caption. ${messageOf(error)}` });
    return undefined;
  });
  for (const [captionSource, text, name] of [
    ['model', described, "The captioner's caption"],
    ['metadata', info.description, "The file's description"],
  ] as const) {
    const found = text?.trim() ?? '';
    if (found === '') continue;
    if (captionExcess(found) === 0) return { caption: found, captionSource, warnings };
    warnings.push({
      code: 'caption-skipped',
      message: `${name} is too long to sign, and was left out. Give a shorter caption.`,
    });
  }
  return { caption: '', captionSource: 'none', warnings };
}
