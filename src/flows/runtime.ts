/** What a platform supplies to the flows. */
import type { Codec } from '../files/codec.ts';
import type { Network } from '../network/network.ts';

export interface Runtime {
  codec: Codec;
  network: Network;
}
