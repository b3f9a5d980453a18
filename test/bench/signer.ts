/** The trusted signer of the benchmark and its tests, and the verdict of a reader who trusts it. */
import { bytesToHex } from '@noble/hashes/utils.js';
import type { Pixels } from '../../src/image/pixels.ts';
import { nodeRuntime } from '../../src/node/runtime.ts';
import { sealFile, type SealOptions, type SealResult } from '../../src/pipeline/seal.ts';
import { embed, encodePattern, sign } from '../../src/pipeline/steps.ts';
import { judge, type Verdict } from '../../src/pipeline/verdict/verdict.ts';
import { examinePixels } from '../../src/pipeline/verify.ts';
import type { KnownSigner } from '../../src/trust/known-signer.ts';
import { date, seededKeys } from '../support/seeded.ts';

const SIGNER = seededKeys('signer');
export const PRIVATE_KEY = SIGNER.privateKey;
export const OTHER_SIGNER = seededKeys('another signer');

export const TRUSTED: KnownSigner[] = [SIGNER, OTHER_SIGNER].map(({ publicKey }) => ({
  publicKey: bytesToHex(publicKey),
  trust: 'trusted',
}));

/** A caption takes room from the outline, so seals carry one of ordinary length. */
export const CLAIM = { caption: 'A crowd gathers in the market square on Sunday', date };

export function seal(file: Uint8Array, options?: Partial<SealOptions>): Promise<SealResult> {
  return sealFile(nodeRuntime(), file, { privateKey: PRIVATE_KEY, ...CLAIM, ...options });
}

export function payloadFor(pixels: Pixels): Uint8Array {
  return sign(PRIVATE_KEY, pixels, CLAIM);
}

/** What anyone can do with the public weights, or with another `network`. */
export function embedPayload(pixels: Pixels, payload: Uint8Array, network = nodeRuntime().network): Promise<Pixels> {
  return embed(network, pixels, encodePattern(payload));
}

export async function verdictOf(pixels: Pixels): Promise<Verdict> {
  return judge((await examinePixels(nodeRuntime().network, pixels)).finding, TRUSTED);
}

export async function statusOf(pixels: Pixels): Promise<Verdict['status']> {
  return (await verdictOf(pixels)).status;
}
