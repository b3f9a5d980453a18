/** The paper's Embed: finds the change of luma that makes a picture carry a grid of signs. */
import { AS_SEALED } from '../alignment/placement.ts';
import { drawTemplate } from '../alignment/template.ts';
import type { Network } from '../network/network.ts';
import { channelOf } from '../picture/channel.ts';
import { mapPlane, type Pixels, type Plane } from '../picture/pixels.ts';
import { targetLevels } from './lattice.ts';
import { readLevels, writeLevels } from './levels.ts';
import { addResidual } from './residual.ts';
import { textureOf, workingPicture } from './working.ts';

/** The template's root mean square in flat areas, in grey levels. It grows with the texture that drowns and masks it. */
const TEMPLATE = { flat: 0.17, growth: 0.72 };
/** Later passes make up for what resampling and clipping at black and white took from the first. */
const PASSES = 3;

/** The residual, at working size, that gives each cell its sign on a lattice of `step` grey levels. */
export async function residualFor(network: Network, pixels: Pixels, signs: Int8Array, step: number): Promise<Plane> {
  const cells = Math.sqrt(signs.length);
  const texture = textureOf(workingPicture(channelOf(pixels), AS_SEALED, cells).luma);
  let residual = mapPlane(
    drawTemplate(texture.width),
    (wave, at) => wave * TEMPLATE.flat * (1 + texture.data[at]) ** TEMPLATE.growth,
  );
  let targets: Plane | undefined;
  for (let pass = 0; pass < PASSES; pass++) {
    const split = await readLevels(network, workingPicture(channelOf(addResidual(pixels, residual)), AS_SEALED, cells));
    targets ??= targetLevels(split.levels, signs, step);
    const change = (await writeLevels(network, split, targets)).data;
    residual = mapPlane(residual, (value, at) => value + change[at]);
  }
  return residual;
}
