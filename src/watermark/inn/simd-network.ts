/**
 * The network on our own WebAssembly kernels, step for step as in models/training/network.py.
 * It takes only the weights from the ONNX files, and starts and runs many times faster than a general runtime.
 */
import type { Plane } from '../../image/pixels.ts';
import { withKernels, type Heap, type Kernels } from '../../kernels/run.ts';
import { releasedNetworks, type Network, type ReadModel } from './network.ts';
import { readCouplings, type Coupling, type Subnet } from './weights.ts';

const COUPLINGS = 3;
const [PICTURE_BANDS, SECRET_BANDS] = [16, 4];
const LEAK = 0.1;
/** A pixel's features: a subnet's compressed input, which ends at 16, its two hidden layers, and its plain input. */
const [FIRST_HIDDEN, SECOND_HIDDEN, PLAIN, FEATURES] = [16, 32, 48, 64];

interface Bands {
  /** Of the bands: a quarter of the picture's. */
  width: number;
  height: number;
  picture: number;
  secret: number;
  /** picture += factor * phi(secret) */
  shiftPicture(coupling: Coupling, factor: number): void;
  /** Runs rho and eta on the picture, and gives them to `affine`. */
  scaleSecret(coupling: Coupling, affine: Kernels['hideBands']): void;
}

function bandsFor(kernels: Kernels, heap: Heap, plane: Plane): Bands {
  if (plane.width % 4 || plane.height % 4) throw new RangeError("The network's picture must be whole 4x4 blocks.");
  const [width, height] = [plane.width / 4, plane.height / 4];
  const cells = width * height;
  const bordered = (side: number): number => 4 * Math.ceil(side / 4) + 2;
  const [pixel, row] = [4 * FEATURES, 4 * FEATURES * bordered(width)];
  const corner = heap.zeros(row * bordered(height));
  const inside = corner + row + pixel;
  const [picture, shift] = [0, 1].map(() => heap.reserve(4 * PICTURE_BANDS * cells));
  const [secret, rho, eta] = [0, 1, 2].map(() => heap.zeros(4 * SECRET_BANDS * cells));
  const [filters, biases] = [heap.reserve(4 * 36 * PLAIN * PICTURE_BANDS), heap.reserve(4 * PICTURE_BANDS)];

  function run(subnet: Subnet, from: number, to: number, logarithmic = false): void {
    const channels = subnet[0].inputs;
    const start = FIRST_HIDDEN - channels;
    kernels.compressBands(
      from,
      channels,
      width,
      height,
      logarithmic,
      inside + 4 * PLAIN,
      inside + 4 * start,
      pixel,
      row,
    );
    subnet.forEach(({ inputs, outputs, ...layer }, depth) => {
      heap.write(filters, layer.filters);
      heap.write(biases, layer.biases);
      const [first, target, targetPixel, targetRow, slope] =
        depth < 2
          ? [start, inside + 4 * (depth ? SECOND_HIDDEN : FIRST_HIDDEN), pixel, row, LEAK]
          : [FIRST_HIDDEN, to, 4 * outputs, 4 * outputs * width, 1];
      const source = [corner + 4 * first, pixel, row, inputs] as const;
      kernels.convolve(...source, target, targetPixel, targetRow, outputs, width, height, filters, biases, slope);
    });
  }

  kernels.haarPicture(heap.put(plane.data), picture, width, height, true);
  return {
    width,
    height,
    picture,
    secret,
    shiftPicture({ phi }, factor) {
      run(phi, secret, shift);
      kernels.addBands(picture, shift, factor, PICTURE_BANDS * cells);
    },
    scaleSecret(coupling, affine) {
      run(coupling.rho, picture, rho, true);
      run(coupling.eta, picture, eta);
      affine(secret, rho, eta, SECRET_BANDS * cells);
    },
  };
}

function planeOf(heap: Heap, haar: Kernels['haarPicture'], bands: number, side: number, size: Bands): Plane {
  const [width, height] = [side * size.width, side * size.height];
  const plane = heap.reserve(4 * width * height);
  haar(plane, bands, size.width, size.height, false);
  return { width, height, data: heap.floats(plane, width * height).slice() };
}

function inverse(couplings: Coupling[], picture: Plane): { cover: Plane; levels: Plane } {
  return withKernels((kernels, heap) => {
    const bands = bandsFor(kernels, heap, picture);
    for (const coupling of couplings.toReversed()) {
      bands.scaleSecret(coupling, kernels.revealBands);
      bands.shiftPicture(coupling, -1);
    }
    return {
      cover: planeOf(heap, kernels.haarPicture, bands.picture, 4, bands),
      levels: planeOf(heap, kernels.haarSecret, bands.secret, 2, bands),
    };
  });
}

function forward(couplings: Coupling[], cover: Plane, levels: Plane): Plane {
  return withKernels((kernels, heap) => {
    const bands = bandsFor(kernels, heap, cover);
    kernels.haarSecret(heap.put(levels.data), bands.secret, bands.width, bands.height, true);
    couplings.forEach((coupling, index) => {
      bands.shiftPicture(coupling, 1);
      // The last secret is the paper's lost information, which nothing needs.
      if (index < couplings.length - 1) bands.scaleSecret(coupling, kernels.hideBands);
    });
    return planeOf(heap, kernels.haarPicture, bands.picture, 4, bands);
  });
}

/** A model is read at first use. */
export function simdNetwork(readModel: ReadModel): Network {
  return releasedNetworks((name) => {
    let couplings: Coupling[] | undefined;
    const load = async (): Promise<Coupling[]> =>
      (couplings ??= readCouplings(await readModel(`${name}-extract.onnx`), COUPLINGS));
    return {
      inverse: async (picture) => inverse(await load(), picture),
      forward: async (cover, levels) => forward(await load(), cover, levels),
    };
  });
}
