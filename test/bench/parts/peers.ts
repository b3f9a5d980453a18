/** DwtDctSvd and RivaGAN through the same channels. A picture counts only if its whole message comes back. */
import { execFile } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import sharp from 'sharp';
import type { Pixels } from '../../../src/image/pixels.ts';
import { packagePath } from '../../../src/node/package.ts';
import { CHANNELS, through } from '../channels.ts';
import { FULL_SIZE } from '../distortions.ts';
import { everyNth, indexOf, type Outcome, type Part, type Photo, type Setting } from '../part.ts';
import { readOriginal } from '../photos.ts';
import { qualityOf } from '../quality.ts';
import { seeded } from '../random.ts';
import { imageOf, pixelsOf, shrunk } from '../raster.ts';
import { mean, named, share, table } from '../tables.ts';

/** Both are slow: RivaGAN reads a megapixel in ten seconds. So they get a subset, and RivaGAN smaller copies. */
const PEERS = [
  { method: 'dwtDctSvd', stride: 6, longSide: FULL_SIZE },
  { method: 'rivaGan', stride: 18, longSide: 512 },
];
/** RivaGAN's only payload, and the kindest comparison for DwtDctSvd. */
const BITS = 32;
/** Every kind of channel at its required strength, without the near repeats. */
const TRIED = CHANNELS.filter(({ name, must }) => must && !/^(upscale-2|turn-180|turn-270|\w+-1\.1)$/.test(name));

async function runPeer(peer: (typeof PEERS)[number], photo: Photo, python: string, folder: string): Promise<Outcome[]> {
  const call = async (...args: string[]): Promise<string[]> => {
    const script = packagePath('models/training/peers/watermark.py');
    return (await promisify(execFile)(python, [script, peer.method, ...args])).stdout.split(/\r?\n/);
  };
  const saved = async (name: string, pixels: Pixels): Promise<string> => {
    const path = join(folder, `${name}.png`);
    await imageOf(pixels).png({ compressionLevel: 0 }).toFile(path);
    return path;
  };
  const random = seeded('message', photo.name);
  const message = Array.from({ length: BITS }, () => Math.round(random())).join('');
  const original = await pixelsOf(shrunk(await readOriginal(photo), peer.longSide));
  const file = await saved('marked', original);
  await call('embed', message, file);
  const marked = await pixelsOf(sharp(file));

  const copies: string[] = [];
  for (const { name } of TRIED) copies.push(await saved(name, await through(name, marked, photo.name)));
  const read = await call('extract', message, ...copies);
  const { psnr, ssim } = qualityOf(original, marked);
  return [
    { name: peer.method, figures: { psnr, ssim } },
    ...TRIED.map(({ name }, index) => ({ name: `${peer.method} ${name}`, figures: { bits: Number(read[index]) } })),
  ];
}

async function run(photo: Photo, setting: Setting): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  for (const peer of PEERS.filter(({ stride }) => indexOf(photo, everyNth(setting, stride)) >= 0)) {
    const folder = await mkdtemp(join(tmpdir(), 'metaseal-peers-'));
    outcomes.push(
      ...(await runPeer(peer, photo, setting.python!, folder).finally(() => rm(folder, { recursive: true }))),
    );
  }
  return outcomes;
}

export const peers: Part = {
  name: 'peers',
  photos: (setting) => (setting.python ? everyNth(setting, PEERS[0].stride) : []),
  run,
  report: (rows) =>
    table(
      ['', ...PEERS.map(({ method }) => `${method}, ${BITS} bits`)],
      [
        ['PSNR', ...PEERS.map(({ method }) => mean(named(rows, method), 'psnr', 1))],
        ['SSIM', ...PEERS.map(({ method }) => mean(named(rows, method), 'ssim', 4))],
        ...TRIED.map(({ name }) => [
          name,
          ...PEERS.map(({ method }) => share(named(rows, `${method} ${name}`), (row) => row.figures?.bits === BITS)),
        ]),
      ],
    ),
};
