/** What a forger achieves who optimises against the outline before embedding the seal again. */
import type { Pixels } from '../../../src/image/pixels.ts';
import { psnrOf } from '../../../src/image/psnr.ts';
import { writeAtomically } from '../../../src/node/write-file.ts';
import { edit } from '../edits.ts';
import { withMaterials } from '../forgeries/materials.ts';
import { fittedAndSealed } from '../forgeries/outline.ts';
import { everyNth, type Outcome, type Part } from '../part.ts';
import { workPath } from '../photos.ts';
import { seeded } from '../random.ts';
import { sheetOf } from '../sheet.ts';
import { statusOf } from '../signer.ts';
import { isVerified, mean, named, namesIn, share, table, tally } from '../tables.ts';

export const fitted: Part = {
  name: 'fitted',
  needsSealed: true,
  photos: (setting) => everyNth(setting, 5),
  run: (photo, setting) =>
    withMaterials(photo, setting, async ({ sealed, payload, other }) => {
      const random = seeded('fitted', photo.name);
      const goals = {
        'an unrelated picture': other,
        'a pasted patch, 5%': (await edit('paste', sealed, 0.05, random, other)).pixels,
        'an erased patch, 2%': (await edit('erase', sealed, 0.02, random, other)).pixels,
        'text, 2%': (await edit('text', sealed, 0.02, random, other)).pixels,
      };
      const outcomes: Outcome[] = [];
      const pictures: Pixels[] = [];
      for (const [name, wanted] of Object.entries(goals)) {
        const forged = await fittedAndSealed(wanted, payload);
        const figures = { fromWanted: psnrOf(wanted, forged), fromSigned: psnrOf(sealed, forged) };
        outcomes.push({ name, status: await statusOf(forged), figures });
        pictures.push(wanted, forged);
      }
      const sheet = await sheetOf(pictures, 4).jpeg({ quality: 90 }).toBuffer();
      await writeAtomically(workPath(setting, 'fitted', `${photo.name}.jpg`), sheet, { overwrite: true });
      return outcomes;
    }),
  report(rows) {
    const lines = namesIn(rows).map((name) => {
      const own = named(rows, name);
      const distances = ['fromWanted', 'fromSigned'].map((figure) => mean(own.filter(isVerified), figure, 1));
      return [name, share(own, isVerified), ...distances, tally(own)];
    });
    const head = ['the forger wants', 'verified', 'PSNR of those to what was wanted', 'to what was signed', 'verdicts'];
    return `${table(head, lines)}\n\nfitted/ shows each goal beside its forgery.`;
  },
};
