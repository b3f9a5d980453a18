/** Our kernels against onnxruntime, which runs the released graphs as they stand. */
import { readFile } from 'node:fs/promises';
import * as ort from 'onnxruntime-web';
import { expect, test } from 'vitest';
import { createPlane, mapPlane, type Plane } from '../../src/image/pixels.ts';
import { packagePath } from '../../src/node/package.ts';
import { sequence } from '../../src/watermark/code/sequence.ts';
import type { Network } from '../../src/watermark/inn/network.ts';
import { ortNetwork } from '../../src/watermark/inn/ort-network.ts';
import { simdNetwork } from '../../src/watermark/inn/simd-network.ts';

ort.env.wasm.numThreads = 1;
const readModel = (file: string) => readFile(packagePath('models', file));
const releases = (network?: Network): Network[] => (network ? [network, ...releases(network.older)] : []);
const [ours, theirs] = [simdNetwork(readModel), ortNetwork(ort, readModel, 'wasm')].map(releases);

const next = sequence(3);
/** From a flat sky to the sharpest edge. */
const noise = (width: number, height: number) =>
  mapPlane(createPlane(width, height), (_, at) => (next() - 0.5) * 20 * (at / (width * height)) ** 4);

function expectSame(actual: Plane, expected: Plane) {
  expect([actual.width, actual.height]).toEqual([expected.width, expected.height]);
  const worst = actual.data.reduce((most, value, at) => Math.max(most, Math.abs(value - expected.data[at])), 0);
  expect(worst).toBeLessThan(1e-3);
}

test.each([
  [192, 192],
  [4, 4],
  [44, 72],
])('both passes agree with onnxruntime at %i x %i', async (width, height) => {
  const [picture, levels] = [noise(width, height), noise(width / 2, height / 2)];
  for (const [release, network] of ours.entries()) {
    const [actual, expected] = [await network.inverse(picture), await theirs[release].inverse(picture)];
    expectSame(actual.levels, expected.levels);
    expectSame(actual.cover, expected.cover);
  }
  expectSame(await ours[0].forward(picture, levels), await theirs[0].forward(picture, levels));
});

test('a damaged model is refused', async () => {
  const network = simdNetwork(async (file) => (await readModel(file)).subarray(0, 200_000));
  await expect(network.inverse(noise(8, 8))).rejects.toThrow(/damaged/);
});
