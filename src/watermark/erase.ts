/** Erases a seal that a new one would not overwrite, as it lies on the other grid. */
import type { Pixels } from '../image/pixels.ts';
import type { Grid } from './code/grid.ts';
import { sequence } from './code/sequence.ts';
import { residualFor } from './embed.ts';
import type { Network } from './inn/network.ts';
import { addResidual } from './residual.ts';
import { stepsOf, workingCopy } from './strength.ts';

/** Random signs replace the old ones, or drown them where the picture has since been cropped or mirrored. */
export async function eraseSeal(network: Network, pixels: Pixels, grid: Grid): Promise<Pixels> {
  const next = sequence(4);
  const signs = grid.signs.map(() => (next() < 0.5 ? -1 : 1));
  return addResidual(pixels, await residualFor(network, workingCopy(pixels), signs, stepsOf(pixels, 'default')));
}
