import { expect, test } from 'vitest';
import { paintedBox } from '../../../src/extension/page/layout.ts';

const area = { x: 10, y: 20, width: 400, height: 400 };

test.each([
  ['fill', '50% 50%', [10, 20, 400, 400]],
  ['contain', '50% 50%', [10, 120, 400, 200]],
  ['cover', '100% 0%', [-390, 20, 800, 400]],
  ['scale-down', '0px 0px', [10, 20, 200, 100]],
  ['none', 'calc(100% - 10px) 5px', [200, 25, 200, 100]],
  ['auto', '0% 100%', [10, 320, 200, 100]],
  ['25%', '0% 0%', [10, 20, 100, 50]],
  ['auto 300px', '0% 0%', [10, 20, 600, 300]],
])('%s at %s', (fit, position, [x, y, width, height]) => {
  expect(paintedBox({ area, fit, position, zoom: 1 }, { width: 200, height: 100 })).toEqual({ x, y, width, height });
});
