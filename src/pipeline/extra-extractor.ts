/** The paper's own check: picture -> the authors' network backwards -> QR -> signature. It runs only on request. */
import { base64 } from '@scure/base';
import type { Pixels } from '../image/pixels.ts';
import { readPayload } from '../provenance/read.ts';
import type { Extractor, ExtractorOptions } from '../watermark/hinet/extractor.ts';
import { readHiddenQr } from '../watermark/hinet/hidden-qr.ts';
import { bareQr } from './recovered-qr.ts';
import type { Examination } from './verdict/finding.ts';

/** The `model` of an examination that an extra extractor made. */
const EXTRA_MODEL = 'hinet';

export type Revealed = Pick<Examination, 'finding' | 'model'>;

/** The first examination with what the extractor revealed. What it read in the file's metadata stays. */
export function amended(first: Examination, revealed: Revealed): Examination {
  return { ...first, ...revealed, quick: undefined };
}

/** Whether our own network read no payload anywhere in the picture. */
export function wantsExtractor({ finding, others = [] }: Examination): boolean {
  return [finding, ...others].every(({ kind }) => kind === 'nothing' || kind === 'traces');
}

/**
 * Nothing if the extractor reveals no seal. What it does reveal is compared with no content, so it is never green:
 * the user's extractor is no evidence of where in the picture a seal lay.
 */
export async function examineWithExtractor(
  extractor: Extractor,
  pixels: Pixels,
  options?: ExtractorOptions,
): Promise<Revealed | undefined> {
  const hidden = readHiddenQr(await extractor.reveal(pixels, options));
  if (!hidden) return undefined;
  const reading = readPayload(hidden.payload);
  // A QR that the picture shows openly can come through the network, and is no broken seal.
  if (reading.kind === 'invalid' && reading.reason === 'payload') return undefined;
  const qr = bareQr(hidden.payload);
  if (hidden.modules) {
    const { width, height, data } = hidden.modules;
    qr.extracted = { width, height, channels: 1, data: base64.encode(new Uint8Array(Uint8ClampedArray.from(data))) };
  }
  const finding = reading.kind === 'seal' ? { kind: reading.kind, claim: reading.claim, qr } : { ...reading, qr };
  return { finding, model: EXTRA_MODEL };
}
