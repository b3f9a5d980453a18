/** picture -> caption + outline + thumbnail -> ECDSA P-256 -> QR -> INN forward -> picture, which is then verified. */
import { bytesToHex } from '@noble/hashes/utils.js';
import type { Proof } from '../compare/content-match.ts';
import { MetasealError } from '../errors.ts';
import type { OutputFormat, SealCheck, WriteOptions } from '../image/files/codec.ts';
import { lossWarnings } from '../image/files/losses.ts';
import { areSame, type Pixels } from '../image/pixels.ts';
import { psnrOf } from '../image/psnr.ts';
import type { CaptionSource } from '../provenance/claim.ts';
import type { SealFormat } from '../provenance/statement.ts';
import { keyFingerprint, publicKeyOf } from '../trust/keys/key.ts';
import { DENSE_QR } from '../watermark/code/qr.ts';
import { addResidual } from '../watermark/residual.ts';
import { checkSealable, type Strength } from '../watermark/strength.ts';
import { chooseCaption, type CaptionOptions, type Warning } from './choose-caption.ts';
import { addCredentials, chainFor, type CredentialOptions } from './credentials/write.ts';
import { fitResidual } from './fit.ts';
import type { Runtime } from './runtime.ts';
import { signCover } from './sign-cover.ts';
import { denseWarning } from './sign.ts';
import { trialWarnings } from './trial-warnings.ts';
import { sizedForTrials } from './trials.ts';
import { examinePixels } from './verify.ts';

export type { Strength } from '../watermark/strength.ts';

export interface SealOptions extends CaptionOptions, WriteOptions, CredentialOptions {
  strength?: Strength;
  /** By default the input's own, where it can be written. */
  format?: OutputFormat;
  date?: Date;
  /** 1 writes the format without a thumbnail, for verifiers that are not updated. */
  sealFormat?: SealFormat;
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
  sealFormat: SealFormat;
  /** A seal that `survived` names its signer. One that is `proven` also brings the signed thumbnail back. */
  trials: { channel: string; description: string; survived: boolean; proven: boolean }[];
  warnings: Warning[];
}

const UNPROVEN_WARNING: Warning = {
  code: 'thumbnail-does-not-hold',
  message:
    'The signed thumbnail does not come back from the sealed pixels, so copies will name you but be only partly proven. Try the strong setting, a higher quality, or PNG.',
};

const RESEALED_WARNING: Warning = {
  code: 'already-sealed',
  message: 'The picture already carried a seal. Yours replaces it in the sealed copy, so keep the original.',
};

export async function sealFile(runtime: Runtime, source: Uint8Array, options: SealOptions): Promise<SealResult> {
  const { codec, network } = runtime;
  const { privateKey, strength = 'default', sealFormat } = options;
  const original = await codec.decode(source);
  // A TIFF's first page is a picture of its own, and a warning names the rest.
  if (original.info.animated && original.info.format !== 'tiff') {
    throw new MetasealError(
      'animation',
      'The picture is an animation, and sealing would drop its frames. Export one frame and seal that.',
    );
  }
  checkSealable(original.pixels, strength);
  chainFor(options);

  const { warnings, ...caption } = await chooseCaption(original, options);
  const date = new Date(options.date ?? Date.now());
  date.setUTCSeconds(0, 0);
  const signed = await signCover(network, original.pixels, privateKey, {
    ...caption,
    date,
    sealFormat,
  });
  const { cover, payload, thumbnail, pattern, resealed } = signed;
  const residual = await fitResidual(runtime, signed, strength);

  const proofIn = async (pixels: Pixels): Promise<Proof | undefined> => {
    const { finding } = await examinePixels(network, pixels);
    const ours = finding.kind === 'seal' && finding.qr.payload === bytesToHex(payload);
    return ours && finding.content?.match === 'same' && !finding.content.part ? finding.content.proof : undefined;
  };
  const best = thumbnail ? 'thumbnail' : 'outline';
  const format = options.format ?? codec.outputFormat(original.info);
  let last: { pixels: Pixels; proof?: Proof } | undefined;
  const holds: SealCheck = async (pixels, copy) => {
    last = { pixels, proof: await proofIn(pixels) };
    return copy === 'stripped' ? last.proof !== undefined : last.proof === best;
  };
  const plain = await codec.write(source, original, addResidual(cover, residual), format, holds, options);
  const { bytes, warnings: unkept } = await addCredentials(
    runtime.c2pa,
    source,
    { bytes: plain, payload, caption: caption.caption },
    options,
  );
  const written = await codec.decode(bytes);
  const proof = last && areSame(last.pixels, written.pixels) ? last.proof : await proofIn(written.pixels);
  if (!proof) {
    throw new MetasealError(
      'seal-does-not-hold',
      'The seal could not be read back from this picture, so nothing was written. It may be too small or too transparent. Try a larger or opaque copy, a shorter caption, or the strong setting.',
    );
  }

  const trials = await Promise.all(
    sizedForTrials(written.pixels).map(async ({ channel, description, sized, format: lossy, quality }) => {
      const left = await proofIn(await codec.recompress(sized, lossy, quality));
      return { channel, description, survived: left !== undefined, proven: left === 'thumbnail' };
    }),
  );
  const dense = pattern.size === DENSE_QR.size;
  if (dense) warnings.push(denseWarning(caption.caption));
  warnings.push(...trialWarnings(written.pixels, trials));
  if (resealed) warnings.push(RESEALED_WARNING);
  if (proof !== best) warnings.push(UNPROVEN_WARNING);
  return {
    bytes,
    format,
    ...caption,
    date: date.toISOString(),
    fingerprint: keyFingerprint(publicKeyOf(privateKey)),
    modules: dense ? 85 : 53,
    psnr: psnrOf(original.pixels, written.pixels),
    sealFormat: thumbnail ? 2 : 1,
    trials,
    warnings: [...warnings, ...unkept, ...lossWarnings(original, written)],
  };
}
