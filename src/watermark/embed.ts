/** The paper's Embed: finds the change of luma that makes a picture carry a grid of signs as its watermark. */
import { clamped, leastOf, productOf, raised, scaled, sumOf } from '../image/arithmetic.ts';
import { boxBlur } from '../image/blur.ts';
import { channelOf } from '../image/channel.ts';
import { createPlane, type Pixels, type Plane } from '../image/pixels.ts';
import { pool } from '../image/pool.ts';
import { readLevels, writeLevels } from './inn/levels.ts';
import type { Network } from './inn/network.ts';
import { textureOf, workingPicture } from './inn/working.ts';
import { targetLevels } from './qim/lattice.ts';
import { addResidual, type Residual } from './residual.ts';
import { AS_SEALED } from './sync/placement.ts';
import { drawTemplate } from './sync/template.ts';

/** The template's root mean square in flat areas, in grey levels. It grows with the texture that drowns and masks it. */
const TEMPLATE = { flat: 0.17, growth: 0.72 };
/** Later passes make up for what resampling and clipping at black and white took from the first. */
const PASSES = 3;

/** Below the first texture an area is smooth, like sky, skin or blur; from the second it hides the full seal. */
const [SMOOTH, TEXTURED] = [1, 3];

/** From 2 up, the passes would overshoot more each time. */
const MAX_SHARE = 1.5;

/** How strongly to embed, in grey levels of the lattice's step. */
export interface QimSteps {
  step: number;
  /** Smooth areas change only as much as this smaller step would change them. */
  smoothStep: number;
}

/**
 * Something else that the sealed picture must satisfy. Given the picture so far, and a change that is about to be
 * added to it, it returns the whole of its own change, in place of the one that it returned before.
 */
export type Constraint = (current: Pixels, pending: Plane) => Residual;

/** The residual, at working size, that gives each cell its sign. */
export async function residualFor(
  network: Network,
  pixels: Pixels,
  signs: Int8Array,
  { step, smoothStep }: QimSteps,
  constraint?: Constraint,
): Promise<Residual> {
  const cells = Math.sqrt(signs.length);
  const { luma, detail } = workingPicture(channelOf(pixels), AS_SEALED, cells);
  // A gradient varies without hiding anything, and only the luma has it; an edge's halo is only in the detail.
  const texture = clamped(leastOf(textureOf(luma), textureOf(detail)), 0, Infinity);
  const busy = clamped(scaled(pool(texture, cells), 1 / (TEXTURED - SMOOTH), -SMOOTH / (TEXTURED - SMOOTH)), 0, 1);
  const depths = scaled(busy, 1 - smoothStep / step, smoothStep / step);

  // The perceptual mask: beside an edge, the change is moved from the smooth side to the side that hides it.
  const masking = scaled(clamped(texture, 0, 2 * TEXTURED), 1, 1);
  const shares = clamped(raised(productOf(masking, raised(boxBlur(masking, 2), -1)), 1.5), 0, MAX_SHARE);

  let watermark = createPlane(texture.width, texture.height);
  let residual: Residual = watermark;
  function add(current: Pixels, change: Plane): void {
    watermark = sumOf(watermark, change);
    const own = constraint?.(current, change);
    residual = own ? { ...own, ...sumOf(own, watermark) } : watermark;
  }

  const amplitude = scaled(raised(scaled(texture, 1, 1), TEMPLATE.growth), TEMPLATE.flat);
  add(pixels, productOf(drawTemplate(texture.width), amplitude));
  let targets: Plane | undefined;
  for (let pass = 0; pass < PASSES; pass++) {
    const current = addResidual(pixels, residual);
    const split = await readLevels(network, workingPicture(channelOf(current), AS_SEALED, cells));
    targets ??= targetLevels(split.levels, signs, step, depths);
    add(current, productOf(await writeLevels(network, split, targets), shares));
  }
  return residual;
}
