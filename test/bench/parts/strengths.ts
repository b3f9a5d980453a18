/** What each strength, and the denser QR of a long caption, costs in quality and gains in robustness. */
import { readFile } from 'node:fs/promises';
import type { SealOptions } from '../../../src/pipeline/seal.ts';
import { everyNth, type Outcome, type Part } from '../part.ts';
import { CLAIM } from '../signer.ts';
import { isNamed, isVerified, mean, named, table } from '../tables.ts';
import { sendThrough } from './channels.ts';
import { trySealing } from './seal.ts';

const SETTINGS: Record<string, Partial<SealOptions>> = {
  subtle: { strength: 'subtle' },
  default: {},
  strong: { strength: 'strong' },
  '85x85 QR': { caption: Array(5).fill(CLAIM.caption).join('. ') },
};
const TRIED = ['feed', 'timeline', 'webp', 'jpeg-50', 'thumbnail', 'crop-25'];

export const strengths: Part = {
  name: 'strengths',
  photos: (setting) => everyNth(setting, 10),
  async run(photo) {
    const outcomes: Outcome[] = [];
    for (const [title, options] of Object.entries(SETTINGS)) {
      const sealed = await trySealing(await readFile(photo.path), options);
      const copies = await sendThrough(TRIED, sealed?.pixels, photo.name);
      outcomes.push(
        { name: title, figures: sealed?.figures },
        ...copies.map(({ name, status }) => ({ name: `${title} ${name}`, status })),
      );
    }
    return outcomes;
  },
  report: (rows) =>
    table(
      ['', 'modules', 'PSNR', 'SSIM', ...TRIED.map((name) => `${name}: named, proven`)],
      Object.keys(SETTINGS).map((title) => [
        title,
        mean(named(rows, title), 'modules', 0),
        mean(named(rows, title), 'psnr', 1),
        mean(named(rows, title), 'ssim', 4),
        ...TRIED.map((name) =>
          [isNamed, isVerified].map((holds) => named(rows, `${title} ${name}`).filter(holds).length).join(', '),
        ),
      ]),
    ),
};
