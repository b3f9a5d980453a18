/** Stand-ins for the embedding network, made from nothing but the extractor's answers. */
import { createPlane, mapPlane, type Plane } from '../../../src/image/pixels.ts';
import type { Network } from '../../../src/watermark/inn/network.ts';

type Extractor = (picture: Plane) => Promise<Plane>;

/** The extractor treats pixels alike if they are this far apart, so one response for each phase describes it. */
const PERIOD = 4;
/** Cells on each side of a pixel that are taken to depend on it. */
const REACH = 3;
const SPAN = 2 * REACH + 1;
const PROBE = { size: 48, centre: 24, nudge: 0.5 };
/** Steps of descent, and the most that a pixel may move, in the network's units of some 6 grey levels. */
const [STEPS, RADIUS] = [8, 2];

/** The Jacobian at a blank picture, by central differences: for each phase, how the cells near a pixel follow it. */
async function jacobianOf(extract: Extractor): Promise<Float32Array> {
  const jacobian = new Float32Array(PERIOD ** 2 * SPAN ** 2);
  for (let phase = 0; phase < PERIOD ** 2; phase++) {
    const [x, y] = [PROBE.centre + (phase % PERIOD), PROBE.centre + Math.floor(phase / PERIOD)];
    for (const nudge of [PROBE.nudge, -PROBE.nudge]) {
      const probe = createPlane(PROBE.size, PROBE.size);
      probe.data[y * PROBE.size + x] = nudge;
      const { width, data } = await extract(probe);
      for (let tap = 0; tap < SPAN ** 2; tap++) {
        const cell = ((y >> 1) + Math.floor(tap / SPAN) - REACH) * width + (x >> 1) + (tap % SPAN) - REACH;
        jacobian[phase * SPAN ** 2 + tap] += data[cell] / (2 * nudge);
      }
    }
  }
  return jacobian;
}

/** Multiplies by the Jacobian, from pixels to cells, or by its transpose. */
function multiply(jacobian: Float32Array, from: Plane, transposed: boolean): Plane {
  const cells = transposed ? from.width : from.width / 2;
  const to = transposed ? createPlane(2 * cells, 2 * cells) : createPlane(cells, cells);
  for (let pixel = 0; pixel < 4 * cells * cells; pixel++) {
    const x = pixel % (2 * cells);
    const y = (pixel - x) / (2 * cells);
    const [left, top] = [(x >> 1) - REACH, (y >> 1) - REACH];
    const first = ((y % PERIOD) * PERIOD + (x % PERIOD)) * SPAN ** 2;
    for (let row = Math.max(0, top); row < Math.min(cells, top + SPAN); row++) {
      for (let column = Math.max(0, left); column < Math.min(cells, left + SPAN); column++) {
        const weight = jacobian[first + (row - top) * SPAN + column - left];
        if (transposed) to.data[pixel] += weight * from.data[row * cells + column];
        else to.data[row * cells + column] += weight * from.data[pixel];
      }
    }
  }
  return to;
}

function energy({ data }: Plane): number {
  return data.reduce((sum, value) => sum + value * value, 1e-9);
}

/** Embeds by projected gradient descent on the squared error of what `extract` reads. */
function descending(extract: Extractor, jacobian: Float32Array): Network {
  return {
    inverse: async (picture) => ({ cover: picture, levels: await extract(picture) }),
    async forward(cover, wanted) {
      let picture = cover;
      for (let step = 0; step < STEPS; step++) {
        const error = mapPlane(await extract(picture), (level, cell) => level - wanted.data[cell]);
        const gradient = multiply(jacobian, error, true);
        const rate = (0.7 * energy(gradient)) / energy(multiply(jacobian, gradient, false));
        picture = mapPlane(picture, (value, at) =>
          Math.min(cover.data[at] + RADIUS, Math.max(cover.data[at] - RADIUS, value - rate * gradient.data[at])),
        );
      }
      return picture;
    },
  };
}

function extractorOf(network: Network): Extractor {
  return async (picture) => (await network.inverse(picture)).levels;
}

/** The paper's PGD attack: the loss is the real extractor's, and the embedder is never run. */
export async function gradientAttack(network: Network): Promise<Network> {
  return descending(extractorOf(network), await jacobianOf(extractorOf(network)));
}

/** A linear copy of the extractor. Once it is fitted, the real network is never asked again. */
export async function linearSubstitute(network: Network): Promise<Network> {
  const jacobian = await jacobianOf(extractorOf(network));
  return descending(async (picture) => multiply(jacobian, picture, false), jacobian);
}
