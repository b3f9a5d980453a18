/** picture -> caption + outline -> ECDSA P-256 -> QR -> INN forward -> picture, which is then verified. */
import { bytesToHex } from '@noble/hashes/utils.js';
import { MetasealError } from '../errors.ts';
import type { OutputFormat, WriteOptions } from '../image/files/codec.ts';
import { lossWarnings } from '../image/files/losses.ts';
import type { Pixels } from '../image/pixels.ts';
import { psnrOf } from '../image/psnr.ts';
import type { CaptionSource } from '../provenance/claim.ts';
import { keyFingerprint, publicKeyOf, type PrivateKey } from '../trust/keys/key.ts';
import { DENSE_QR, encodePattern } from '../watermark/code/qr.ts';
import { addResidual } from '../watermark/residual.ts';
import { checkSealable, type Strength } from '../watermark/strength.ts';
import { chooseCaption, type CaptionOptions, type Warning } from './choose-caption.ts';
import { fitResidual } from './fit.ts';
import type { Runtime } from './runtime.ts';
import { sign } from './sign.ts';
import { sizedForTrials } from './trials.ts';
import { examinePixels } from './verify.ts';

export type { Strength } from '../watermark/strength.ts';

export interface SealOptions extends CaptionOptions, WriteOptions {
  privateKey: PrivateKey;
  strength?: Strength;
  /** By default the input's own, where it can be written. */
  format?: OutputFormat;
  date?: Date;
}

export interface SealResult {
  bytes: Uint8Array;
  format: OutputFormat;
  caption: string;
  captionSource: CaptionSource;
  date: string;
  /** Of the signer's key. */
  fingerprint: string;
  /** The QR's modules a side. */
  modules: 53 | 85;
  /** Of the written file against the original, in dB. */
  psnr: number;
  trials: { channel: string; description: string; survived: boolean }[];
  warnings: Warning[];
}

const DENSE_WARNING: Warning = {
  code: 'dense-qr',
  message:
    'The caption needs the denser 85x85 QR, which is less robust to shrinking and compression. A caption of up to some 80 letters avoids it.',
};

const RESEALED_WARNING: Warning = {
  code: 'already-sealed',
  message: 'The picture already carried a seal. Yours replaces it in the sealed copy, so keep the original.',
};

export async function sealFile(runtime: Runtime, source: Uint8Array, options: SealOptions): Promise<SealResult> {
  const { codec, network } = runtime;
  const { privateKey, strength = 'default' } = options;
  const original = await codec.decode(source);
  if (original.info.animated) {
    throw new MetasealError(
      'animation',
      'The picture is an animation, and sealing would drop its frames. Export one frame and seal that.',
    );
  }
  checkSealable(original.pixels, strength);

  const { warnings, ...caption } = await chooseCaption(original, options);
  const date = new Date(options.date ?? Date.now());
  date.setUTCSeconds(0, 0);
  const payload = sign(privateKey, original.pixels, { ...caption, date });
  const pattern = encodePattern(payload);
  const residual = await fitResidual(runtime, original.pixels, pattern, strength);

  const holds = async (pixels: Pixels): Promise<boolean> => {
    const { finding } = await examinePixels(network, pixels);
    return finding.kind === 'seal' && finding.qr.payload === bytesToHex(payload) && finding.content?.match === 'same';
  };
  const format = options.format ?? codec.outputFormat(original.info);
  const bytes = await codec.write(source, original, addResidual(original.pixels, residual), format, holds, options);
  const written = await codec.decode(bytes);
  if (!(await holds(written.pixels))) {
    throw new MetasealError(
      'seal-does-not-hold',
      'The seal could not be read back from this picture, so nothing was written. It may be too small or too transparent. Try a larger or opaque copy, a shorter caption, or the strong setting.',
    );
  }

  const trials: SealResult['trials'] = [];
  for (const { channel, description, sized, format: lossy, quality } of sizedForTrials(written.pixels)) {
    trials.push({ channel, description, survived: await holds(await codec.recompress(sized, lossy, quality)) });
  }
  const dense = pattern.size === DENSE_QR.size;
  if (dense) warnings.push(DENSE_WARNING);
  const before = await examinePixels(network, original.pixels, { quick: true });
  if (before.finding.kind !== 'nothing') warnings.push(RESEALED_WARNING);
  return {
    bytes,
    format,
    ...caption,
    date: date.toISOString(),
    fingerprint: keyFingerprint(publicKeyOf(privateKey)),
    modules: dense ? 85 : 53,
    psnr: psnrOf(original.pixels, written.pixels),
    trials,
    warnings: [...warnings, ...lossWarnings(original, written)],
  };
}
