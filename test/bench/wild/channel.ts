/** A way in which people share a picture, and the shares of pictures whose signer must and should still be named. */
import type { Pixels } from '../../../src/image/pixels.ts';
import type { Random } from '../random.ts';

/** `other` is an unsealed photo. `undefined` leaves the picture out, as when a portrait cannot be cut to a portrait. */
export type Sharing = (pixels: Pixels, random: Random, other: Pixels) => Promise<Pixels | undefined>;

export interface WildChannel {
  name: string;
  description: string;
  /** In per cent. Absent where the channel is only reported. */
  must?: number;
  aim?: number;
  /** JPEG 80 follows it. */
  distort: Sharing;
}
