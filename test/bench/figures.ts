/** `npx tsx test/bench/figures.ts REPORT.json`: draws the pictures of docs/benchmarks.md. Photos are fixtures only. */
import { readFile, writeFile } from 'node:fs/promises';
import { nodeCodec } from '../../src/node/codec.ts';
import { packagePath } from '../../src/node/package.ts';
import { photoPixels, readPhoto } from '../support/photos.ts';
import { CHANNELS } from './channels.ts';
import { goalsFor } from './forgeries/goals.ts';
import { materialsFrom } from './forgeries/materials.ts';
import { boldestForgery } from './forgeries/thumbnail.ts';
import type { Row } from './part.ts';
import { smallCopy } from './photos.ts';
import { qualityOf } from './quality.ts';
import { mapColours, resized } from './raster.ts';
import type { PartResult } from './run.ts';
import { cropAround, sheetOf } from './sheet.ts';
import { seal } from './signer.ts';
import { inGroup, isNamed, isVerified, named, percent } from './tables.ts';

const [LEFT, TOP, WIDTH, LINE] = [120, 44, 560, 20];
const AMPLIFIED = 10;
const TILE = 288;

function plot(ours: Row[], peers: Row[]): string {
  const peer = (method: string) => (name: string) =>
    percent(named(peers, `${method} ${name}`), ({ figures }) => figures?.bits === 32);
  const series: [string, string, (name: string) => number][] = [
    ['metaseal, named', '<circle r="6" fill="none" stroke="#0072b2"/>', (name) => percent(named(ours, name), isNamed)],
    ['metaseal, proven', '<circle r="4" fill="#0072b2"/>', (name) => percent(named(ours, name), isVerified)],
    ['DwtDctSvd', '<path d="M-5 4H5L0-6z" fill="none" stroke="#d55e00" stroke-width="1.5"/>', peer('dwtDctSvd')],
    ['RivaGAN', '<path d="M-4-4L4 4M-4 4L4-4" stroke="#009e73" stroke-width="2"/>', peer('rivaGan')],
  ];
  const at = (x: number, y: number, shape: string): string =>
    `<g transform="translate(${x.toFixed(1)} ${y})">${shape}</g>`;
  const bottom = TOP + CHANNELS.length * LINE;
  const legend = series.map(([title, mark], index) =>
    at(LEFT + 130 * index, 18, `${mark}<text x="12" y="4">${title}</text>`),
  );
  const axis = [0, 25, 50, 75, 100].map((value) => {
    const tick = `<path d="M0 0V${TOP - bottom - 10}" stroke="#ccc"/><text y="14" text-anchor="middle">${value}%</text>`;
    return at(LEFT + (value * WIDTH) / 100, bottom, tick);
  });
  const lines = CHANNELS.flatMap(({ name }, index) => [
    at(
      LEFT,
      TOP + index * LINE,
      `<path d="M0 0H${WIDTH}" stroke="#eee"/><text x="-12" y="4" text-anchor="end">${name}</text>`,
    ),
    ...series
      .filter(([, , value]) => !Number.isNaN(value(name)))
      .map(([, mark, value]) => at(LEFT + (value(name) * WIDTH) / 100, TOP + index * LINE, mark)),
  ]);
  const title = at(
    LEFT + WIDTH / 2,
    bottom + 34,
    '<text text-anchor="middle">pictures named or proven, or whole messages read</text>',
  );
  const size = `width="${LEFT + WIDTH + 30}" height="${bottom + 46}"`;
  const body = [`<rect ${size} fill="white"/>`, ...legend, ...axis, ...lines, title].join('\n');
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="12">\n${body}\n</svg>\n`;
}

/** Where the seal is most exposed: before, after, and the difference amplified. */
async function drawCrop(): Promise<void> {
  const original = await photoPixels('rocket');
  const sealed = (await nodeCodec.decode((await seal(readPhoto('rocket'))).bytes)).pixels;
  const difference = mapColours(sealed, (value, at) => 128 + AMPLIFIED * (value - original.data[at]));
  const { x, y, psnr } = qualityOf(original, sealed);
  const crops = await Promise.all([original, sealed, difference].map((pixels) => cropAround(pixels, x, y)));
  await sheetOf(crops, 3).removeAlpha().toFile(packagePath('docs/images/before-after.png'));
  console.log(`The crop's photo has ${psnr.toFixed(1)} dB.`);
}

/** In three rows: what a forger wants, the boldest forgery that verifies, and that at thumbnail size. */
async function drawForgeries(): Promise<void> {
  const { pixels } = await nodeCodec.decode((await seal(readPhoto('astronaut'))).bytes);
  const materials = (await materialsFrom(await smallCopy(pixels), await photoPixels('cat')))!;
  const goals = (await goalsFor(materials, 'astronaut', true)).slice(1).map(([, wanted]) => wanted);
  const forgeries = [materials.sealed];
  for (const goal of goals) {
    const forged = await boldestForgery(materials, goal);
    if (!forged) throw new Error('A forgery for the figure does not verify.');
    forgeries.push(forged);
  }
  const tiles = [materials.sealed, ...goals, ...forgeries].map((tile) => resized(tile, TILE, TILE));
  const small = forgeries.map(async (forged) => resized(await resized(forged, 48, 48), TILE, TILE, 'nearest'));
  await sheetOf(await Promise.all([...tiles, ...small]), forgeries.length)
    .jpeg({ quality: 85 })
    .toFile(packagePath('docs/images/fitted-forgeries.jpg'));
}

const { results } = JSON.parse(await readFile(process.argv[2], 'utf8')) as { results: Record<string, PartResult> };
await writeFile(
  packagePath('docs/images/channels.svg'),
  plot(inGroup(results.channels.rows, 'photos'), results.peers.rows),
);
await drawCrop();
await drawForgeries();
