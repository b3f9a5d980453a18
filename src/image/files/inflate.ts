/** Inflates compressed metadata, which can be a thousand times larger than the file that holds it. */
import { concatBytes } from '@noble/hashes/utils.js';
import { Unzlib } from 'fflate';

/** Room for a large profile and any honest text. */
const MAX_INFLATED_BYTES = 5_000_000;
const STEP = 1024;

export type Inflate = (compressed: Uint8Array) => Uint8Array;

/** An inflater for one file, which throws once all that it has produced passes the limit. */
export function boundedInflater(): Inflate {
  let total = 0;
  return (compressed) => {
    const parts: Uint8Array[] = [];
    const stream = new Unzlib((part) => {
      total += part.length;
      parts.push(part);
    });
    for (let at = 0; at < compressed.length && total <= MAX_INFLATED_BYTES; at += STEP) {
      stream.push(compressed.subarray(at, at + STEP), at + STEP >= compressed.length);
    }
    if (total > MAX_INFLATED_BYTES) throw new RangeError('The metadata is too large.');
    return concatBytes(...parts);
  };
}
