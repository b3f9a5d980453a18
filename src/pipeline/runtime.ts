/** What a platform supplies to the flows. */
import type { Codec } from '../image/files/codec.ts';
import type { C2paLibrary } from '../provenance/c2pa/library.ts';
import type { Network } from '../watermark/inn/network.ts';

export interface Runtime {
  codec: Codec;
  network: Network;
  c2pa: C2paLibrary;
}
