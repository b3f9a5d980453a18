/**
 * A turbo code: two 8-state recursive encoders (feedback 1+D^2+D^3; outputs 1+D+D^3 and 1+D+D^2+D^3),
 * the second behind an interleaver, unterminated. Decoded by scaled max-log-MAP.
 *
 * A codeword is five streams of the message's length: the message, the first output of each encoder,
 * and the second output of each. Soft values are log-likelihood ratios of a 1, and 0 for a bit that was not sent.
 */
import { withKernels } from '../../kernels/run.ts';

export const STREAMS = 5;

const STATES = 8;
/** The usual correction for max-log-MAP, which overstates its own confidence. */
const EXTRINSIC_SCALE = 0.75;
/** Decoding stops once so many passes leave this share in dispute. In simulated noise, none came back from over 0.1. */
const HOPELESS = { passes: 8, disagreement: 0.12 };

/** By state * 2 + input: the next state, and the branch's three bits (input, first output, second output). */
const NEXT = new Uint8Array(STATES * 2);
const BRANCH = new Uint8Array(STATES * 2);
for (let edge = 0; edge < STATES * 2; edge++) {
  const [input, d1, d2, d3] = [edge & 1, (edge >> 1) & 1, (edge >> 2) & 1, edge >> 3];
  const fed = input ^ d2 ^ d3;
  NEXT[edge] = fed | (d1 << 1) | (d2 << 2);
  BRANCH[edge] = input | ((fed ^ d1 ^ d3) << 1) | ((fed ^ d1 ^ d2 ^ d3) << 2);
}

export function turboEncode(message: Uint8Array, interleaver: Int32Array): Uint8Array {
  const length = message.length;
  const codeword = new Uint8Array(STREAMS * length);
  codeword.set(message);
  for (const encoder of [0, 1]) {
    for (let index = 0, state = 0; index < length; index++) {
      const edge = state * 2 + message[encoder ? interleaver[index] : index];
      codeword[(1 + encoder) * length + index] = (BRANCH[edge] >> 1) & 1;
      codeword[(3 + encoder) * length + index] = BRANCH[edge] >> 2;
      state = NEXT[edge];
    }
  }
  return codeword;
}

export interface TurboResult {
  message: Uint8Array;
  /** The share of bits on which the two encoders' decoders still disagree. */
  disagreement: number;
  /** The share of bits that log-MAP expects to be wrong, as its decoders agree on noise too. 0 for max-log-MAP. */
  errors: number;
}

/** Once the decoders agree, each adds about the same `extrinsic` to a bit's own ratio. */
function expectedErrors(soft: Float32Array, extrinsic: Float32Array): number {
  let errors = 0;
  for (let bit = 0; bit < extrinsic.length; bit++)
    errors += 1 / (1 + Math.exp(Math.abs(soft[bit] + 2 * extrinsic[bit])));
  return errors / extrinsic.length;
}

/** `logMap` decodes a little deeper in noise, but only if `soft` is on the true scale of log-likelihood ratios. */
export function turboDecode(
  soft: Float32Array,
  interleaver: Int32Array,
  maxRounds: number,
  logMap = false,
): TurboResult {
  const length = interleaver.length;
  const scale = logMap ? 1 : EXTRINSIC_SCALE;
  return withKernels(({ turboPass }, heap) => {
    const [streams, order] = [heap.put(soft), heap.put(interleaver)];
    const [extrinsic, message, work] = [heap.zeros(4 * length), heap.zeros(length), heap.reserve(48 * length)];
    let changed = length;
    for (let pass = 0; pass < 2 * maxRounds && changed > 0; pass++) {
      if (pass >= HOPELESS.passes && changed > HOPELESS.disagreement * length) break;
      const encoder = pass % 2;
      const [first, second] = [1, 3].map((stream) => streams + 4 * length * (stream + encoder));
      changed = turboPass(streams, first, second, encoder && order, length, logMap, scale, extrinsic, message, work);
    }
    return {
      message: heap.bytes(message, length).slice(),
      disagreement: changed / length,
      errors: logMap ? expectedErrors(soft, heap.floats(extrinsic, length)) : 0,
    };
  });
}
