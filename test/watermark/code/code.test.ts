import fc from 'fast-check';
import { create } from 'qrcode';
import { describe, expect, test } from 'vitest';
import { decodeGrid, gridFor, encodeGrid } from '../../../src/watermark/code/grid.ts';
import { decodeIntact, decodePattern, encodePattern } from '../../../src/watermark/code/qr.ts';
import { sequence } from '../../../src/watermark/code/sequence.ts';

const bytesOf = (length: number) => Uint8Array.from({ length }, (_, at) => at * at * 7);

describe('the QR', () => {
  test('gives back any bytes', () => {
    fc.assert(
      fc.property(fc.uint8Array({ minLength: 1, maxLength: 644, size: 'max' }), (payload) => {
        const pattern = encodePattern(payload);
        expect(pattern.size).toBe(payload.length <= 230 ? 53 : 85);
        expect(decodePattern(pattern)).toEqual(payload);
      }),
      { seed: 1, numRuns: 40, examples: [[bytesOf(230)], [bytesOf(231)], [bytesOf(644)]] },
    );
  });

  test.each([0, 1, 2, 3, 4, 5, 6, 7])(
    'is read without a scan under mask %i, unless a module is wrong',
    (maskPattern) => {
      for (const [version, length] of [
        [9, 1],
        [9, 230],
        [17, 231],
        [17, 644],
      ]) {
        const options = { version, maskPattern, errorCorrectionLevel: 'L' } as const;
        const { size, data } = create([{ mode: 'byte', data: bytesOf(length) }], options).modules;
        expect(decodeIntact({ size, modules: data })).toEqual(bytesOf(length));
        data[size * size - 1 - 301 * maskPattern] ^= 1;
        expect(decodeIntact({ size, modules: data })).toBeUndefined();
      }
    },
  );

  test('refuses more than it holds, with the limit', () => {
    expect(() => encodePattern(bytesOf(645))).toThrow(/644/);
  });

  test('reads as its bytes or as nothing, whatever modules are flipped', () => {
    const { size, modules } = encodePattern(bytesOf(200));
    fc.assert(
      fc.property(fc.array(fc.nat(size * size - 1), { maxLength: 120, size: 'max' }), (flips) => {
        const broken = modules.map((dark, at) => dark ^ Number(flips.includes(at)));
        expect([bytesOf(200), undefined]).toContainEqual(decodePattern({ size, modules: broken }));
      }),
      { seed: 1, numRuns: 30 },
    );
  });

  test('is not found in noise', () => {
    const next = sequence(3);
    const data = Uint8ClampedArray.from({ length: 120 * 120 * 4 }, () => next() * 256);
    expect(decodePattern({ width: 120, height: 120, data })).toBeUndefined();
  });
});

describe.each([230, 644])('the grid around a QR of %i bytes', (length) => {
  const pattern = encodePattern(bytesOf(length));
  const grid = gridFor(pattern.size);
  const signs = encodeGrid(grid, pattern);

  test('brings it back with nine tenths of the QR erased', () => {
    const llrs = Float32Array.from(signs, (sign) => sign);
    grid.moduleCells.forEach((cell, module) => (llrs[cell] *= Number(module % 10 === 0)));
    expect(decodeGrid(grid, llrs).pattern).toEqual(pattern);
  });

  test('brings it back from noise that flips one cell in nine', () => {
    const next = sequence(4);
    const noise = () => Math.sqrt(-2 * Math.log(next())) * Math.cos(2 * Math.PI * next());
    const llrs = Float32Array.from(signs, (sign) => sign + 0.85 * noise());
    expect(llrs.filter((odd, cell) => odd * signs[cell] < 0).length).toBeGreaterThan(signs.length / 9);
    expect(decodePattern(decodeGrid(grid, llrs).pattern)).toEqual(bytesOf(length));
  });

  test('tells from true ratios whether it came through the noise, so that no scan is wasted', () => {
    const errorsAt = (sigma: number) => {
      const next = sequence(6);
      const noise = () => Math.sqrt(-2 * Math.log(next())) * Math.cos(2 * Math.PI * next());
      const llrs = Float32Array.from(signs, (sign) => (2 * (sign + sigma * noise())) / sigma ** 2);
      return decodeGrid(grid, llrs, true).errors;
    };
    expect(errorsAt(0.85)).toBeLessThan(0.003);
    expect(errorsAt(1.6)).toBeGreaterThan(0.1);
  });

  test('says so when there is nothing to bring back', () => {
    const next = sequence(5);
    expect(
      decodeGrid(
        grid,
        Float32Array.from(signs, () => next() - 0.5),
      ).disagreement,
    ).toBeGreaterThan(0.03);
  });
});
