/** Lossless packing of small planes of whole numbers: prediction from neighbours, then adaptive Rice codes. */
import { MetasealError } from '../errors.ts';
import { createPlane, type Plane } from '../picture/pixels.ts';

/** No plane of a fingerprint holds more than this, either way. */
const MAX_VALUE = 255;

/** Visits samples in order, giving `code` the prediction and the Rice parameter; it returns the sample. */
function traverse(size: number, code: (at: number, predicted: number, shift: number) => number): void {
  const [values, misses] = [new Int32Array(size * size), new Int32Array(size * size)];
  let total = 0;
  for (let at = 0; at < values.length; at++) {
    const [hasLeft, hasAbove] = [at % size > 0, at >= size];
    const [left, above] = [hasLeft ? at - 1 : at - size, hasAbove ? at - size : at - 1];
    const [a, b] = at === 0 ? [0, 0] : [values[left], values[above]];
    const corner = hasLeft && hasAbove ? values[at - size - 1] : a;
    const predicted = Math.max(Math.min(a, b), Math.min(Math.max(a, b), a + b - corner));
    // Three times the size of miss to expect: the two neighbours' and the mean so far.
    const expected = at === 0 ? 12 : misses[left] + misses[above] + Math.floor(total / at + 0.5);
    let shift = 0;
    while (4 << shift <= expected) shift++;
    values[at] = code(at, predicted, shift);
    total += misses[at] = Math.abs(values[at] - predicted);
  }
}

export function writePlanes(planes: Plane[]): Uint8Array {
  const bits: number[] = [];
  for (const { width, data } of planes) {
    traverse(width, (at, predicted, shift) => {
      const miss = data[at] - predicted;
      const folded = miss > 0 ? 2 * miss - 1 : -2 * miss;
      for (let count = folded >> shift; count > 0; count--) bits.push(1);
      bits.push(0);
      for (let bit = shift - 1; bit >= 0; bit--) bits.push((folded >> bit) & 1);
      return data[at];
    });
  }
  const bytes = new Uint8Array(Math.ceil(bits.length / 8));
  bits.forEach((bit, at) => (bytes[at >> 3] |= bit << (7 - (at & 7))));
  return bytes;
}

/** Reads square planes of the given sizes from the start of `bytes`, and says how many bytes they took. */
export function readPlanes(bytes: Uint8Array, sizes: number[]): { planes: Plane[]; length: number } {
  const malformed = (): MetasealError =>
    new MetasealError('payload-malformed', 'The content fingerprint is malformed.');
  let position = 0;
  const readBit = (): number => {
    if (position >= bytes.length * 8) throw malformed();
    return (bytes[position >> 3] >> (7 - (position++ & 7))) & 1;
  };
  const planes = sizes.map((size) => {
    const plane = createPlane(size, size);
    traverse(size, (at, predicted, shift) => {
      let folded = 0;
      while (readBit()) folded++;
      for (let bit = 0; bit < shift; bit++) folded = 2 * folded + readBit();
      const value = predicted + (folded % 2 ? (folded + 1) / 2 : -folded / 2);
      if (Math.abs(value) > MAX_VALUE) throw malformed();
      return (plane.data[at] = value);
    });
    return plane;
  });
  return { planes, length: Math.ceil(position / 8) };
}
