/** Each kernel against its definition, written plainly, at sizes that leave vectors and strips partly filled. */
import { describe, expect, test } from 'vitest';
import { matrixProduct, raised } from '../../src/image/arithmetic.ts';
import { boxBlur } from '../../src/image/blur.ts';
import { channelOf, LUMA, PRIMARIES, sampleChannel } from '../../src/image/channel.ts';
import { isOpaque } from '../../src/image/files/channels.ts';
import { fourierTransform } from '../../src/image/fourier.ts';
import { createPlane, mapPlane, WHOLE, type Pixels, type Plane } from '../../src/image/pixels.ts';
import { pool } from '../../src/image/pool.ts';
import { psnrOf } from '../../src/image/psnr.ts';
import { lanczosTaps, resample } from '../../src/image/resample.ts';
import { resizePixels } from '../../src/image/resize.ts';
import { warp } from '../../src/image/warp.ts';
import { withKernels } from '../../src/kernels/run.ts';
import { measureCells } from '../../src/provenance/outline/cells.ts';
import { range, sequence } from '../../src/watermark/code/sequence.ts';
import { latticeFit } from '../../src/watermark/qim/lattice.ts';
import { addResidual } from '../../src/watermark/residual.ts';
import { AS_SEALED } from '../../src/watermark/sync/placement.ts';

const next = sequence(7);
const SIZES = [
  [1, 1],
  [3, 2],
  [2, 19],
  [37, 23],
  [301, 250],
];

const planeOf = (width: number, height: number, value: (x: number, y: number) => number) =>
  mapPlane(createPlane(width, height), (_, at) => value(at % width, Math.floor(at / width)));
const noise = (width: number, height: number) => planeOf(width, height, () => 255 * next());
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

/** Opaque above, and in the lower half with some pixels clear and some translucent. */
function picture(width: number, height: number): Pixels {
  const data = new Uint8ClampedArray(4 * width * height).map(() => 300 * next() - 20);
  for (let at = 3; at < data.length; at += 4) if (at < data.length / 2 || next() < 0.8) data[at] = 255;
  return { width, height, data };
}

function flattened({ width, data }: Pixels, x: number, y: number, channel: number) {
  const at = 4 * (y * width + x);
  return 255 + ((data[at + channel] - 255) * data[at + 3]) / 255;
}
const lumaAt = (pixels: Pixels, x: number, y: number) =>
  sum(LUMA.map((share, c) => share * flattened(pixels, x, y, c)));

/** The mean over a rectangle whose edges may cut through samples. */
function meanOver(left: number, right: number, top: number, bottom: number, value: (x: number, y: number) => number) {
  let total = 0;
  for (let y = Math.floor(top); y < bottom; y++) {
    for (let x = Math.floor(left); x < right; x++) {
      total +=
        (Math.min(x + 1, right) - Math.max(x, left)) * (Math.min(y + 1, bottom) - Math.max(y, top)) * value(x, y);
    }
  }
  return total && total / ((right - left) * (bottom - top));
}

function expectClose(actual: Plane, expected: Plane, tolerance = 1e-3) {
  expect([actual.width, actual.height, actual.data.length]).toEqual([
    expected.width,
    expected.height,
    expected.data.length,
  ]);
  const worst = actual.data.reduce((most, value, at) => Math.max(most, Math.abs(value - expected.data[at])), 0);
  expect(worst).toBeLessThan(tolerance);
}

/** No result may depend on what an earlier job left in memory. */
const soil = () => withKernels((_, heap) => void heap.floats(heap.reserve(2 ** 22), 2 ** 20).fill(NaN));

describe.each(SIZES)('at %i x %i', (width, height) => {
  test.each([0, 1, 4])('a box blur of radius %i', (radius) => {
    const plane = noise(width, height);
    const span = (at: number, side: number) => [Math.max(0, at - radius), Math.min(side, at + radius + 1)] as const;
    const mean = (x: number, y: number) =>
      meanOver(...span(x, width), ...span(y, height), (u, v) => plane.data[v * width + u]);
    soil();
    expectClose(boxBlur(plane, radius), planeOf(width, height, mean));
  });

  test.each([1000, 120, 11, 1])('a channel in boxes that leave %i samples', (samples) => {
    const pixels = picture(width, height);
    const [across, down] = [width, height].map((side) => Math.max(1, Math.floor(side / samples)));
    const span = (at: number, box: number, side: number) => [at * box, Math.min(side, (at + 1) * box)] as const;
    const mean = (x: number, y: number) =>
      meanOver(...span(x, across, width), ...span(y, down, height), (u, v) => lumaAt(pixels, u, v));
    soil();
    expectClose(
      channelOf(pixels, LUMA, samples).plane,
      planeOf(Math.ceil(width / across), Math.ceil(height / down), mean),
    );
  });

  test.each([WHOLE, { x: 0.4, y: -0.2, width: 0.3, height: 0.9 }])('resampling of %j', (region) => {
    const plane = noise(width, height);
    const across = lanczosTaps(width, 21, [region.x, region.x + region.width]);
    const down = lanczosTaps(height, 45, [region.y, region.y + region.height]);
    const filter = ({ count, first, weights }, at: number, value: (from: number) => number) =>
      sum(range(count).map((tap) => weights[at * count + tap] * value(first[at] + tap)));
    const expected = planeOf(21, 45, (x, y) =>
      filter(down, y, (v) => filter(across, x, (u) => plane.data[v * width + u])),
    );
    soil();
    expectClose(resample(plane, 21, 45, region, WHOLE), expected);
  });

  test('resizing to the same size flattens on white', () => {
    const pixels = picture(width, height);
    soil();
    const { data } = resizePixels(pixels, width, height);
    for (const channel of range(4)) {
      const expected = planeOf(width, height, (x, y) => (channel < 3 ? flattened(pixels, x, y, channel) : 255));
      expectClose(
        planeOf(width, height, (x, y) => data[4 * (y * width + x) + channel]),
        expected,
        0.501,
      );
    }
  });

  test.each([
    [1, 1],
    [9, 30],
    [251, 170],
  ])('resizing to %i x %i is the resampling of each channel', (across, down) => {
    const pixels = picture(width, height);
    soil();
    const { data } = resizePixels(pixels, across, down);
    PRIMARIES.forEach((mix, channel) => {
      const expected = sampleChannel(channelOf(pixels, mix, 1.5 * Math.max(across, down)), across, down);
      const actual = planeOf(across, down, (x, y) => data[4 * (y * across + x) + channel]);
      expectClose(
        actual,
        mapPlane(expected, (level) => Math.min(255, Math.max(0, level))),
        0.501,
      );
    });
  });

  test('one translucent pixel, even the last, is noticed', () => {
    const pixels = {
      width,
      height,
      data: new Uint8ClampedArray(4 * width * height).map((_, at) => (at % 4 === 3 ? 255 : 0)),
    };
    expect(isOpaque(pixels)).toBe(true);
    for (const at of [3, pixels.data.length - 1])
      expect(isOpaque({ ...pixels, data: pixels.data.with(at, 254) })).toBe(false);
  });

  test('PSNR', () => {
    const [a, b] = [picture(width, height), picture(width, height)];
    const error = (x: number, y: number) =>
      sum(range(3).map((c) => (flattened(a, x, y, c) - flattened(b, x, y, c)) ** 2)) / 3;
    expect(psnrOf(a, b)).toBeCloseTo(10 * Math.log10(255 ** 2 / meanOver(0, width, 0, height, error)), 6);
    expect(psnrOf(a, a)).toBe(Infinity);
  });

  test.each([3, -300])('a residual of %i clips, and spares alpha and clear pixels', (change) => {
    const pixels = picture(width, height);
    const expected = pixels.data.map((value, at) =>
      at % 4 === 3 || pixels.data[at | 3] === 0 ? value : value + change,
    );
    soil();
    const { data } = addResidual(
      pixels,
      planeOf(1, 1, () => change),
    );
    expect(Buffer.from(data).equals(Buffer.from(expected))).toBe(true);
  });

  test.each([WHOLE, { x: -0.31, y: 0.13, width: 1.1, height: 1.2 }])('the cells of %j', (frame) => {
    const pixels = picture(width, height);
    const span = (cell: number, start: number, length: number, side: number) =>
      [cell, cell + 1].map((edge) => side * Math.min(1, Math.max(0, start + (edge * length) / 7))) as [number, number];
    const means = (value: (x: number, y: number) => number) =>
      planeOf(7, 7, (x, y) =>
        meanOver(...span(x, frame.x, frame.width, width), ...span(y, frame.y, frame.height, height), value),
      );
    const byte = (x: number, y: number, channel: number) => pixels.data[4 * (y * width + x) + channel];
    const share = (holds: (channel: number) => boolean) => sum(LUMA.filter((_, channel) => holds(channel)));
    soil();
    const cells = measureCells(pixels, { ...AS_SEALED, frame }, 7);
    expectClose(
      cells.luma,
      means((x, y) => lumaAt(pixels, x, y)),
    );
    expectClose(
      cells.blue,
      means((x, y) => (flattened(pixels, x, y, 2) - lumaAt(pixels, x, y)) / 1.772),
    );
    expectClose(
      cells.red,
      means((x, y) => (flattened(pixels, x, y, 0) - lumaAt(pixels, x, y)) / 1.402),
    );
    expectClose(
      cells.white,
      means((x, y) => share((c) => byte(x, y, 3) === 0 || byte(x, y, c) >= 249)),
      1e-5,
    );
    expectClose(
      cells.black,
      means((x, y) => share((c) => byte(x, y, c) <= 6)),
      1e-5,
    );
    expectClose(
      cells.transparency,
      means((x, y) => 1 - byte(x, y, 3) / 255),
      1e-5,
    );
  });

  test('a warp that changes nothing', () => {
    const plane = noise(width, height);
    soil();
    expectClose(warp(plane, width, height, [1, 0, 0, 0, 1, 0, 0, 0, 1]), plane);
  });
});

test("the taps are Lanczos's", () => {
  const sinc = (x: number) => (x ? Math.sin(Math.PI * x) / (Math.PI * x) : 1);
  const { count, first, weights } = lanczosTaps(100, 20);
  const expected = range(count)
    .map((tap) => (first[10] + tap - 52) / 5)
    .map((x) => (Math.abs(x) < 3 ? sinc(x) * sinc(x / 3) : 0));
  expected.forEach((weight, tap) => expect(weights[10 * count + tap]).toBeCloseTo(weight / sum(expected), 6));
});

test('dither keeps a change of under one grey level', () => {
  const grey = { width: 203, height: 170, data: new Uint8ClampedArray(4 * 203 * 170).fill(100) };
  const { data } = addResidual(
    grey,
    planeOf(8, 8, () => -0.3),
  );
  expect(meanOver(0, 203, 0, 170, (x, y) => data[4 * (y * 203 + x)])).toBeCloseTo(99.7, 2);
});

test('a change of colour moves Cb and Cr, and leaves the luma', () => {
  const grey = {
    width: 61,
    height: 50,
    data: new Uint8ClampedArray(4 * 61 * 50).map((_, at) => (at % 4 < 3 ? 100 : 255)),
  };
  const colour = { blue: planeOf(3, 3, () => 2.5), red: planeOf(3, 3, () => -4) };
  const { luma, blue, red } = measureCells(addResidual(grey, { ...createPlane(8, 8), colour }), AS_SEALED, 1);
  [100, 2.5, -4].forEach((level, at) => expect([luma, blue, red][at].data[0]).toBeCloseTo(level, 1));
});

test('powers and products of matrices', () => {
  const [left, right] = [noise(7, 5), noise(19, 7)];
  expectClose(
    raised(left, -0.7),
    mapPlane(left, (value) => value ** -0.7),
    1e-5,
  );
  const product = (x: number, y: number) => sum(range(7).map((at) => left.data[7 * y + at] * right.data[19 * at + x]));
  expectClose(matrixProduct(left, right), planeOf(19, 5, product), 0.1);
});

test('the fit of levels to a lattice', () => {
  const [levels, signs] = [noise(37, 3), Int8Array.from(range(111), (cell) => (cell % 3) - 1)];
  const readings = [...levels.data].map((level) => Math.sin((2 * Math.PI * level) / 9.5));
  const fits = readings.map((reading, cell) =>
    signs[cell] ? 2 * reading * signs[cell] : Math.log(Math.cosh(2 * reading)),
  );
  soil();
  expect(latticeFit(levels, 9.5, signs)).toBeCloseTo(sum(fits), 1);
});

test('pooling weighs its samples', () => {
  const plane = planeOf(4, 4, (x, y) => x + 10 * y);
  expect([...pool(plane, 2).data]).toEqual([5.5, 7.5, 25.5, 27.5]);
  expect([
    ...pool(
      plane,
      2,
      planeOf(4, 4, (x) => Number(x === 0)),
    ).data,
  ]).toEqual([5, 0, 25, 0]);
});

test.each([
  [1, 1, 1, 1, 1],
  [5, 3, 8, 4, 3],
  [13, 30, 16, 64, 16],
])('the Fourier transform of %i x %i, padded to %i x %i', (width, height, across, down, columns) => {
  const real = noise(width, height);
  for (const imaginary of [undefined, noise(width, height)]) {
    const part = (turn: number) =>
      planeOf(columns, down, (u, v) =>
        real.data.reduce((total, value, at) => {
          const angle = turn - 2 * Math.PI * ((u * (at % width)) / across + (v * Math.floor(at / width)) / down);
          return total + value * Math.cos(angle) - (imaginary?.data[at] ?? 0) * Math.sin(angle);
        }, 0),
      );
    soil();
    const spectrum = fourierTransform({ real, imaginary }, across, down, columns);
    expectClose(spectrum.real, part(0), 0.02);
    expectClose(spectrum.imaginary, part(-Math.PI / 2), 0.02);
  }
  expect(() => fourierTransform({ real }, 48, 64)).toThrow(RangeError);
});

test('a warp follows a perspective map', () => {
  const wave = (x: number, y: number) => Math.sin(40 * x) * Math.cos(31 * y);
  const source = planeOf(90, 70, (x, y) => wave((x + 0.5) / 90, (y + 0.5) / 70));
  const expected = planeOf(50, 41, (column, row) => {
    const [x, y] = [(column + 0.5) / 50, (row + 0.5) / 41];
    const depth = 0.2 * x - 0.1 * y + 1;
    return wave((0.6 * x + 0.1 * y + 0.1) / depth, (-0.1 * x + 0.6 * y + 0.2) / depth);
  });
  expectClose(warp(source, 50, 41, [0.6, 0.1, 0.1, -0.1, 0.6, 0.2, 0.2, -0.1, 1]), expected, 0.02);
});
