/** What a forger achieves who fits a picture to what was signed, and embeds the seal again. */
import type { Pixels } from '../../../src/image/pixels.ts';
import { writeAtomically } from '../../../src/node/write-file.ts';
import { disguises } from '../forgeries/disguises.ts';
import { goalsFor, withDisc } from '../forgeries/goals.ts';
import { withMaterials, type Materials } from '../forgeries/materials.ts';
import { fittedAndSealed } from '../forgeries/outline.ts';
import { boldestForgery, shareKept, thumbnailDistance } from '../forgeries/thumbnail.ts';
import { everyNth, type Outcome, type Part, type Photo, type Setting } from '../part.ts';
import { readSmall, workPath } from '../photos.ts';
import { sheetOf } from '../sheet.ts';
import { embedPayload, payloadFor, statusOf } from '../signer.ts';
import { isVerified, mean, named, namesIn, share, table, tally, valuesOf } from '../tables.ts';

async function saveSheet(setting: Setting, folder: string, photo: Photo, pictures: Pixels[]): Promise<void> {
  const sheet = await sheetOf(pictures, 4).jpeg({ quality: 90 }).toBuffer();
  await writeAtomically(workPath(setting, folder, `${photo.name}.jpg`), sheet, { overwrite: true });
}

export const fittedToOutline: Part = {
  name: 'fitted',
  needsSealed: true,
  photos: (setting) => everyNth(setting, 5),
  run: (photo, setting) =>
    withMaterials(photo, setting, async (materials) => {
      const outcomes: Outcome[] = [];
      const pictures: Pixels[] = [];
      for (const [index, [name, wanted]] of (await goalsFor(materials, photo.name)).entries()) {
        const forged = await fittedAndSealed(wanted, materials.payload);
        outcomes.push({ name, status: await statusOf(forged), figures: thumbnailDistance(materials.sealed, wanted) });
        pictures.push(wanted, forged);
        if (index > 1) continue;
        for await (const [how, pixels] of disguises(forged, materials.payload, photo.name)) {
          outcomes.push({ name: `the first two, then ${how}`, status: await statusOf(pixels) });
        }
      }
      await saveSheet(setting, 'fitted', photo, pictures);
      return outcomes;
    }),
  report(rows) {
    const lines = namesIn(rows).map((name) => {
      const own = named(rows, name);
      const passed = own.filter(isVerified).map(({ photo, figures }) => `${photo} (${figures?.most.toFixed(1)})`);
      return [name, share(own, isVerified), passed.join(', '), tally(own)];
    });
    const head = ['the forger wants', 'verified', 'which, and the most that a cell was to move', 'verdicts'];
    return `${table(head, lines)}\n\nfitted/ shows each goal beside its forgery.`;
  },
};

async function attempt(name: string, materials: Materials, wanted: Pixels): Promise<[Outcome, Pixels | undefined]> {
  const forged = await boldestForgery(materials, wanted);
  if (!forged) return [{ name, status: 'refused' }, undefined];
  const figures = { kept: shareKept(materials.sealed, wanted, forged), ...thumbnailDistance(materials.sealed, forged) };
  return [{ name, status: 'verified', figures }, forged];
}

const boldest: Part['report'] = (rows) =>
  table(
    [
      'the forger wants',
      'some forgery verifies',
      'share of the change kept',
      'at most',
      'thumbnail apart, RMS',
      'worst cell',
    ],
    namesIn(rows).map((name) => {
      const own = named(rows, name);
      const most = (figure: string, digits: number) => Math.max(0, ...valuesOf(own, figure)).toFixed(digits);
      return [
        name,
        share(own, isVerified),
        mean(own, 'kept', 2),
        most('kept', 2),
        mean(own, 'rms', 1),
        most('most', 1),
      ];
    }),
  );

export const fittedToThumbnail: Part = {
  name: 'thumbnail-forger',
  needsSealed: true,
  photos: (setting) => everyNth(setting, 10),
  run: (photo, setting) =>
    withMaterials(photo, setting, async (materials) => {
      const outcomes: Outcome[] = [];
      const pictures: Pixels[] = [];
      for (const [name, wanted] of await goalsFor(materials, photo.name, true)) {
        const [outcome, forged] = await attempt(name, materials, wanted);
        outcomes.push(outcome);
        pictures.push(wanted, forged ?? materials.sealed);
      }
      await saveSheet(setting, 'thumbnail-forger', photo, pictures);
      return outcomes;
    }),
  report: boldest,
};

/** In per cent of the width. */
const DIAMETERS = [1, 2, 3, 4, 6];

/** A disc of 64 grey levels is added at the picture's busiest place, or erased from a picture that was sealed with it. */
export const objects: Part = {
  name: 'objects',
  needsSealed: true,
  photos: (setting) => everyNth(setting, 20),
  run: (photo, setting) =>
    withMaterials(photo, setting, async (materials) => {
      const outcomes: Outcome[] = [];
      const plain = await readSmall(photo);
      for (const percent of DIAMETERS) {
        const disc = withDisc(plain, percent / 100);
        outcomes.push((await attempt(`add ${percent}%`, materials, disc(materials.sealed, 1)))[0]);
        const payload = payloadFor(disc(plain, 1));
        const sealed = await embedPayload(disc(plain, 1), payload);
        outcomes.push((await attempt(`erase ${percent}%`, { ...materials, sealed, payload }, disc(sealed, -1)))[0]);
      }
      return outcomes;
    }),
  report: boldest,
};
