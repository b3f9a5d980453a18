/** The network's two passes, in grey levels. */
import { scaled, sumOf } from '../../image/arithmetic.ts';
import type { Plane } from '../../image/pixels.ts';
import type { Network } from './network.ts';
import type { Working } from './working.ts';

export interface Split {
  working: Working;
  cover: Plane;
  /** One level a cell. */
  levels: Plane;
}

/** The inverse pass. */
export async function readLevels(network: Network, working: Working): Promise<Split> {
  const { cover, levels } = await network.inverse(scaled(working.detail, 1 / working.unit));
  return { working, cover, levels: scaled(levels, working.unit) };
}

/** The forward pass: the change of the working picture after which it reads as `levels`. */
export async function writeLevels(network: Network, { working, cover }: Split, levels: Plane): Promise<Plane> {
  const sealed = await network.forward(cover, scaled(levels, 1 / working.unit));
  return sumOf(scaled(sealed, working.unit), working.detail, -1);
}
