/**
 * A turbo code: two 8-state recursive encoders (feedback 1+D^2+D^3; outputs 1+D+D^3 and 1+D+D^2+D^3),
 * the second behind an interleaver, unterminated. Decoded by scaled max-log-MAP.
 *
 * A codeword is five streams of the message's length: the message, the first output of each encoder,
 * and the second output of each. Soft values are log-likelihood ratio of a 1, and 0 for a bit that was not sent.
 */

export const STREAMS = 5;

const STATES = 8;
/** The usual correction for max-log-MAP, which overstates its own confidence. */
const EXTRINSIC_SCALE = 0.75;
const IMPOSSIBLE = -1e9;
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

/** One constituent decoder: turns `belief`, the log-likelihood ratio of its inputs, into their posterior in place. */
function decodeOne(belief: Float32Array, first: Float32Array, second: Float32Array, forward: Float32Array): void {
  const gain = new Float32Array(8);
  const setGains = (index: number): void => {
    gain[1] = belief[index];
    gain[2] = first[index];
    gain[3] = gain[1] + gain[2];
    for (let bits = 0; bits < 4; bits++) gain[4 + bits] = gain[bits] + second[index];
  };

  forward.fill(IMPOSSIBLE)[0] = 0;
  for (let index = 0, at = 0; index < belief.length; index++, at += STATES) {
    setGains(index);
    const base = forward[at];
    for (let edge = 0; edge < STATES * 2; edge++) {
      const to = at + STATES + NEXT[edge];
      forward[to] = Math.max(forward[to], forward[at + (edge >> 1)] - base + gain[BRANCH[edge]]);
    }
  }

  let [after, before] = [new Float32Array(STATES), new Float32Array(STATES)];
  for (let index = belief.length - 1; index >= 0; index--) {
    setGains(index);
    let [zero, one] = [IMPOSSIBLE, IMPOSSIBLE];
    for (let state = 0; state < STATES; state++) {
      const viaZero = after[NEXT[state * 2]] + gain[BRANCH[state * 2]];
      const viaOne = after[NEXT[state * 2 + 1]] + gain[BRANCH[state * 2 + 1]];
      zero = Math.max(zero, forward[index * STATES + state] + viaZero);
      one = Math.max(one, forward[index * STATES + state] + viaOne);
      before[state] = Math.max(viaZero, viaOne) - after[0];
    }
    belief[index] = one - zero;
    const spare = after;
    after = before;
    before = spare;
  }
}

export interface TurboResult {
  message: Uint8Array;
  /** The share of bits on which the two encoders' decoders still disagree. */
  disagreement: number;
}

export function turboDecode(soft: Float32Array, interleaver: Int32Array, maxRounds: number): TurboResult {
  const length = interleaver.length;
  const stream = (index: number): Float32Array => soft.subarray(index * length, (index + 1) * length);
  const [extrinsic, prior, belief] = [0, 1, 2].map(() => new Float32Array(length));
  const forward = new Float32Array((length + 1) * STATES);
  const message = new Uint8Array(length);
  let changed = length;
  for (let pass = 0; pass < 2 * maxRounds && changed > 0; pass++) {
    if (pass >= HOPELESS.passes && changed > HOPELESS.disagreement * length) break;
    const encoder = pass % 2;
    for (let index = 0; index < length; index++) {
      const bit = encoder ? interleaver[index] : index;
      belief[index] = prior[index] = soft[bit] + extrinsic[bit];
    }
    decodeOne(belief, stream(1 + encoder), stream(3 + encoder), forward);
    changed = 0;
    for (let index = 0; index < length; index++) {
      const bit = encoder ? interleaver[index] : index;
      const decision = belief[index] > 0 ? 1 : 0;
      extrinsic[bit] = EXTRINSIC_SCALE * (belief[index] - prior[index]);
      changed += decision ^ message[bit];
      message[bit] = decision;
    }
  }
  return { message, disagreement: changed / length };
}
