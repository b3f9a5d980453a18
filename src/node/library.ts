/** The flows bound to the Node runtime, taking pictures and keys in the forms that callers have them in. */
import { MetasealError } from '../errors.ts';
import type { Pixels } from '../image/pixels.ts';
import { compareWithOriginals } from '../pipeline/original/compare.ts';
import { sealFile, type SealOptions as FlowOptions, type SealResult, type Strength } from '../pipeline/seal.ts';
import type { Examination, Finding } from '../pipeline/verdict/finding.ts';
import { checkRequired } from '../pipeline/verdict/proof.ts';
import { judge, type JudgeOptions, type Verdict } from '../pipeline/verdict/verdict.ts';
import { examineFile, examinePixels } from '../pipeline/verify.ts';
import type { KnownSigner } from '../trust/known-signer.ts';
import type { Pattern } from '../watermark/code/qr.ts';
import { nodeCodec } from './codec.ts';
import { readOptionsOf, type CredentialChoices } from './credential-options.ts';
import { privateKeyFrom, publicKeyFrom, signersFrom, type KeyInput } from './key-input.ts';
import { originalFinder } from './originals.ts';
import { readInput } from './read-file.ts';
import { nodeRuntime } from './runtime.ts';
import * as steps from '../pipeline/steps.ts';

export type { KeyInput };

/** A file's bytes, or its path. */
export type PictureInput = Uint8Array | ArrayBuffer | string;

export interface SealOptions extends Omit<FlowOptions, 'privateKey'> {
  privateKey: KeyInput;
  /** For an encrypted private key. */
  passphrase?: string;
}

export interface VerifyOptions extends JudgeOptions, CredentialChoices {
  /** Public keys, trust lists or signers. Nothing else is trusted: the command line's saved signers are not read. */
  trust?: readonly (KeyInput | KnownSigner)[];
  /** Skips the search for cropped, turned or framed seals. */
  quick?: boolean;
  /** Files, or paths of files and folders, among which the signer's original is looked for. */
  originals?: PictureInput | readonly PictureInput[];
  /** Asks a trusted signer's host for the original. The host learns which picture is checked. */
  fetchOriginals?: boolean;
}

/** `others` are the verdicts on the other sealed pictures, in a file that holds several. */
export type VerifyResult = Verdict & Omit<Examination, 'finding' | 'others'> & { others?: Verdict[] };

/**
 * Seals a picture and returns the new file, once its seal is known to hold.
 * @example
 * const { bytes } = await seal('photo.jpg', { privateKey: pem, caption: 'Lisbon, 3 May' });
 */
export async function seal(picture: PictureInput, options: SealOptions): Promise<SealResult> {
  const privateKey = await privateKeyFrom(options?.privateKey, options?.passphrase);
  return sealFile(nodeRuntime(), await bytesOf(picture), { ...options, privateKey });
}

/**
 * Checks a picture. One that cannot be read gives the status `error`; a bad key in `trust` or path in `originals` throws.
 * @example
 * const { status } = await verify('sealed.jpg', { trust: [publicPem] });
 */
export async function verify(
  picture: PictureInput | Pixels,
  { trust = [], quick, require, originals = [], fetchOriginals, ...choices }: VerifyOptions = {},
): Promise<VerifyResult> {
  checkRequired(require);
  const credentials = readOptionsOf(choices);
  const signers = [trust].flat().flatMap(signersFrom);
  const sources = [originals].flat();
  const wanted = sources.length > 0 || fetchOriginals;
  const find = wanted ? await originalFinder(sources, fetchOriginals ? signers : undefined) : undefined;
  try {
    const input = isPixels(picture) ? await pixelsOf(picture) : await bytesOf(picture);
    const examination = isPixels(input)
      ? await examinePixels(nodeRuntime().network, input, { quick })
      : await examineFile(nodeRuntime(), input, { quick, credentials });
    const compared = find && (await compareWithOriginals(nodeRuntime(), examination, () => pixelsOf(input), find));
    const { finding, others, ...circumstances } = compared?.examination ?? examination;
    const judged = (found: Finding): Verdict => judge(found, signers, { require });
    return { ...judged(finding), ...(others && { others: others.map(judged) }), ...circumstances };
  } catch (error) {
    if (error instanceof MetasealError) return { status: 'error', code: error.code, message: error.message };
    throw error;
  }
}

/** A file's upright sRGB pixels, which the steps work on. */
export async function decodePicture(picture: PictureInput): Promise<Pixels> {
  return (await nodeCodec.decode(await bytesOf(picture))).pixels;
}

/** The paper's Sign: the payload that binds a caption and the picture's content to a key. */
export async function sign(
  privateKey: KeyInput,
  picture: PictureInput | Pixels,
  options?: Parameters<typeof steps.sign>[2],
): Promise<Uint8Array> {
  return steps.sign(await privateKeyFrom(privateKey), await pixelsOf(picture), options);
}

/** The paper's Embed: hides any pattern in a picture. Unlike `seal`, it does not check the result. */
export async function embed(
  picture: PictureInput | Pixels,
  pattern: Pattern,
  options?: { strength?: Strength },
): Promise<Pixels> {
  return steps.embed(nodeRuntime().network, await pixelsOf(picture), pattern, options);
}

/** The paper's Extract: the pattern hidden in a picture, if there is one. */
export async function extract(picture: PictureInput | Pixels): Promise<Pattern | undefined> {
  return steps.extract(nodeRuntime().network, await pixelsOf(picture));
}

/** The paper's Verify. It checks the signature alone: only `verify` compares the picture with what was signed. */
export function verifySignature(payload: Uint8Array, publicKey?: KeyInput): steps.SignatureCheck {
  return steps.verifySignature(payload, publicKey === undefined ? undefined : publicKeyFrom(publicKey));
}

function isPixels(picture: PictureInput | Pixels): picture is Pixels {
  return typeof picture === 'object' && picture !== null && 'width' in picture && 'data' in picture;
}

async function pixelsOf(picture: PictureInput | Pixels): Promise<Pixels> {
  if (!isPixels(picture)) return decodePicture(picture);
  const { width, height, data } = picture;
  if (!(width > 0) || data.length !== 4 * width * height) {
    throw new MetasealError(
      'bad-pixels',
      `${width}x${height} pixels need ${4 * width * height} bytes of RGBA. Add an alpha channel.`,
    );
  }
  // A Buffer from another decoder would wrap around where it should clamp.
  return { width, height, data: new Uint8ClampedArray(data.buffer, data.byteOffset, data.length) };
}

async function bytesOf(picture: PictureInput): Promise<Uint8Array> {
  if (typeof picture === 'string') return readInput(picture);
  if (picture instanceof ArrayBuffer) return new Uint8Array(picture);
  if (ArrayBuffer.isView(picture)) return picture;
  throw new MetasealError('not-a-picture', "This is not a picture file. Give the file's bytes or its path.");
}
