/** The `original` rung: how many honest copies it proves, and how many small edits it outlines. */
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import type { Pixels } from '../../../src/image/pixels.ts';
import { verify, type VerifyResult } from '../../../src/node/library.ts';
import { through } from '../channels.ts';
import { FULL_SIZE, jpeg, noisy } from '../distortions.ts';
import { overlaps } from '../edits.ts';
import { DETAILS, withDetails } from '../forgeries/details.ts';
import { materialsFrom } from '../forgeries/materials.ts';
import { fittedToThumbnail } from '../forgeries/thumbnail.ts';
import { everyNth, indexOf, othersOf, type Outcome, type Part, type Photo, type Row, type Setting } from '../part.ts';
import { readSealed, readSmall, workPath } from '../photos.ts';
import { seeded } from '../random.ts';
import { pixelsOf, shrunk } from '../raster.ts';
import { TRUSTED } from '../signer.ts';
import { isVerified, named, namesIn, share, table, tally } from '../tables.ts';
import { shared, WILD } from '../wild/index.ts';

// prettier-ignore
const GROUPS = [
  { title: 'recompressed, resized or turned', must: 97, channels: ['clean', 'mirror', 'turn-90', 'upscale-1.5', 'messenger', 'feed', 'timeline', 'webp', 'repost', 'jpeg-50', 'thumbnail', 'blur', 'screenshot', 'brightness-1.1', 'contrast-0.6', 'linear-light', 'sharpened'] },
  { title: 'cropped or toned', must: 90, channels: ['crop-5-feed', 'crop-25', 'reshaped', 'straightened', 'brightness-0.6', 'contrast-css', 'gamma', 'auto-levels', 'tint', 'black-and-white', 'round-corners'] },
];
const feed = jpeg(1080, 75);

async function compared(copy: Pixels, photo: Photo, setting: Setting): Promise<VerifyResult> {
  return verify(copy, { trust: TRUSTED, originals: await readFile(workPath(setting, 'sealed', photo.name)) });
}

const isProven = (row: Row): boolean => isVerified(row) && row.figures?.original === 1;
const isAccused = ({ status }: Row): boolean => status === 'altered' || status === 'mismatch';

/** The photos take the channels in turn, each one of every group. */
export const originals: Part = {
  name: 'originals',
  needsSealed: true,
  photos: (setting) => everyNth(setting, 1),
  async run(photo, setting) {
    const sealed = await readSealed(photo, setting);
    const outcomes: Outcome[] = [];
    for (const { channels } of GROUPS) {
      const name = channels[indexOf(photo, setting.photos) % channels.length];
      const wild = WILD.some((channel) => channel.name === name);
      const copy =
        sealed && (await (wild ? shared(name, sealed, sealed, photo.name) : through(name, sealed, photo.name)));
      if (!sealed) outcomes.push({ name, status: 'refused' });
      if (!copy) continue;
      const result = await compared(copy, photo, setting);
      const figures = { original: Number('proof' in result && result.proof === 'original') };
      outcomes.push({ name, status: result.status, figures });
    }
    return outcomes;
  },
  report: (rows) =>
    table(
      ['copies', 'count', 'must', 'verified by the original', 'accused', 'the others'],
      GROUPS.map(({ title, must, channels }) => {
        const own = rows.filter(({ name }) => channels.includes(name));
        const others = own.filter((row) => !isProven(row)).map(({ name, status }) => `${name}: ${status}`);
        return [title, own.length, must, share(own, isProven, must), share(own, isAccused), others.join(', ')];
      }),
    ),
};

/** One forgery a photo holds all the edits, far apart. Each counts if the result is `altered` and outlines it. */
export const details: Part = {
  name: 'details',
  needsSealed: true,
  photos: (setting) => everyNth(setting, 3).filter(({ name }) => existsSync(workPath(setting, 'sealed', name))),
  async run(photo, setting) {
    const small = await pixelsOf(shrunk((await readSealed(photo, setting))!, 1080));
    const materials = await materialsFrom(small, await readSmall(othersOf(photo, setting, 1)[0]));
    if (!materials) return [];
    const random = seeded('details', photo.name);
    const { pixels, edits } = await withDetails(small, DETAILS, random, materials.other);
    const forged = await fittedToThumbnail(materials, pixels, { margin: 0.9, repairs: false });
    const result = await compared(await feed(forged, random), photo, setting);
    const regions = result.status === 'altered' ? result.content.regions : [];
    // A box around half the picture points at nothing.
    const boxes = regions.filter(({ source, width, height }) => source === 'original' && width * height < 0.05);
    const outcomes: Outcome[] = [...edits].map(([name, region]) => ({
      name,
      status: result.status,
      figures: { outlined: Number(boxes.some((box) => overlaps(box, region))) },
    }));

    const erased = await withDetails(small, ['erased object'], random, materials.other);
    if (erased.edits.size === 0) return outcomes;
    const hidden = await jpeg(FULL_SIZE, 75)(await noisy(0.03)(erased.pixels, random), random);
    return [
      ...outcomes,
      { name: 'erased object, under noise', status: (await compared(hidden, photo, setting)).status },
    ];
  },
  report: (rows) =>
    table(
      ['edit', 'count', 'outlined', 'verified', 'verdicts'],
      namesIn(rows).map((name) => {
        const own = named(rows, name);
        const outlined = own[0].figures ? share(own, ({ figures }) => figures?.outlined === 1) : '';
        return [name, own.length, outlined, share(own, isVerified), tally(own)];
      }),
    ),
};
