/** The public pseudo-random sequences of the format. They spread bits about and keep no secret. */

/** Marsaglia's xorshift32 (13, 17, 5), started from seed * 0x9E3779B9. Returns values in [0, 1). */
export function sequence(seed: number): () => number {
  let state = Math.imul(seed, 0x9e3779b9);
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

/** A Fisher-Yates shuffle from the last item down. */
export function shuffled(items: ArrayLike<number>, next: () => number): Int32Array {
  const result = new Int32Array(items);
  for (let last = result.length - 1; last > 0; last--) {
    const other = Math.floor(next() * (last + 1));
    const moved = result[other];
    result[other] = result[last];
    result[last] = moved;
  }
  return result;
}

export function range(length: number, from = 0): number[] {
  const numbers: number[] = [];
  for (let index = 0; index < length; index++) numbers.push(from + index);
  return numbers;
}
