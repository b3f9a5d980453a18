/** Copies that show a part of a picture, or show it askew or small. */
import type { Pixels } from '../../../src/image/pixels.ts';
import { blurred, inTurn, noisy, type Distortion } from '../distortions.ts';
import { between, pick, type Random } from '../random.ts';
import { cut, imageOf, mapColours, pixelsOf, shrunk, throughFile } from '../raster.ts';
import type { Sharing } from './channel.ts';
import { sizeWithin } from './drawing.ts';

const MIN_LEFT = 0.45;

/** Cuts to one of the `shapes`, width over height, anywhere. Only shapes that leave `least` of the area are taken. */
export function cutTo(shapes: number[], least = MIN_LEFT): Sharing {
  return async (pixels, random) => {
    const own = pixels.width / pixels.height;
    const left = (shape: number): number => Math.min(shape / own, own / shape);
    const possible = shapes.filter((shape) => left(shape) >= least && left(shape) < 0.99);
    if (possible.length === 0) return undefined;
    const shape = pick(random, possible);
    const width = Math.min(pixels.width, Math.round(pixels.height * shape));
    const height = Math.min(pixels.height, Math.round(pixels.width / shape));
    const [x, y] = [pixels.width - width, pixels.height - height].map((room) => Math.round(random() * room));
    return cut(pixels, { left: x, top: y, width, height });
  };
}

/** Turns either way by an angle between the two, and keeps the largest upright rectangle of the same proportions. */
export function straightened(least: number, most: number): Distortion {
  return async (pixels, random) => {
    const degrees = pick(random, [-1, 1]) * between(random, least, most);
    const turned = await pixelsOf(imageOf(pixels).rotate(degrees));
    const [cos, sin] = [Math.cos, Math.sin].map((of) => Math.abs(of((degrees * Math.PI) / 180)));
    const scale = 1 / (cos + sin * Math.max(pixels.width / pixels.height, pixels.height / pixels.width));
    const [width, height] = [pixels.width, pixels.height].map((side) => Math.floor(side * scale) - 2);
    return cut(turned, { left: (turned.width - width) >> 1, top: (turned.height - height) >> 1, width, height });
  };
}

/** Turns by any angle, on a canvas that grows to hold the corners. */
export const tilted: Distortion = (pixels, random) =>
  pixelsOf(
    imageOf(pixels).rotate(between(random, 0, 360), { background: pick(random, ['white', 'black', '#7a5c9e']) }),
  );

export const narrow: Distortion = (pixels) => pixelsOf(imageOf(pixels).resize(320));

export const avif: Distortion = (pixels) =>
  throughFile(shrunk(pixels, 1080).avif({ quality: 50, chromaSubsampling: '4:2:0' }));

/** To 60% of the size, and 1080 px at most. */
export const shrunkInLinearLight: Distortion = (pixels) => {
  const side = Math.min(1080, Math.round(0.6 * Math.max(pixels.width, pixels.height)));
  return pixelsOf(shrunk(pixels, side).pipelineColourspace('scrgb'));
};

/** A pinhole camera's view of a screen that is up to 15 degrees off square on each axis, and rolled by up to 5. */
async function atASlant(pixels: Pixels, random: Random): Promise<Pixels> {
  const [width, height, distance] = [1400, 1050, 2200];
  const size = sizeWithin(pixels, 0.75 * width, 0.75 * height);
  const screen = await pixelsOf(
    imageOf(pixels)
      .resize(size.width, size.height)
      .extend({ top: 1, left: 1, bottom: 1, right: 1, background: '#202020' }),
  );
  const [yaw, pitch, roll] = [15, 15, 5].map((most) => (between(random, -most, most) * Math.PI) / 180);
  const [cos, sin] = [Math.cos(roll), Math.sin(roll)];
  const data = new Uint8ClampedArray(4 * width * height).fill(255);
  for (let pixel = 0; pixel < width * height; pixel++) {
    const [across, down] = [(pixel % width) - width / 2, Math.floor(pixel / width) - height / 2];
    const [u, v] = [across * cos + down * sin, down * cos - across * sin];
    const depth = 1 + (u * Math.tan(yaw) + v * Math.tan(pitch)) / distance;
    const x = Math.max(0, Math.min(screen.width - 1.001, u / Math.cos(yaw) / depth + screen.width / 2));
    const y = Math.max(0, Math.min(screen.height - 1.001, v / Math.cos(pitch) / depth + screen.height / 2));
    const corner = 4 * (Math.floor(y) * screen.width + Math.floor(x));
    for (let at = corner, to = 4 * pixel; at < corner + 3; at++, to++) {
      const upper = screen.data[at] + (x % 1) * (screen.data[at + 4] - screen.data[at]);
      const below = at + 4 * screen.width;
      const lower = screen.data[below] + (x % 1) * (screen.data[below + 4] - screen.data[below]);
      data[to] = upper + (y % 1) * (lower - upper);
    }
  }
  return { width, height, data };
}

const exposed: Distortion = async (pixels, random) => {
  const gamma = between(random, 0.85, 1.15);
  const curve = Array.from({ length: 256 }, (_, level) => 10 + 230 * (level / 255) ** gamma);
  return mapColours(pixels, (level) => curve[level]);
};

export const photographed: Distortion = inTurn(atASlant, blurred(1), exposed, noisy(0.01));
