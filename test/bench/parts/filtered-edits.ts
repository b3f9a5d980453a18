/** Local edits with a filter laid over them, which must not hide them. */
import { edit, EDITS, overlaps } from '../edits.ts';
import { everyNth, indexOf, othersOf, type Outcome, type Part } from '../part.ts';
import { readOriginal, readSealed } from '../photos.ts';
import { seeded } from '../random.ts';
import { resized } from '../raster.ts';
import { verdictOf } from '../signer.ts';
import { named, namesIn, share, table, tally } from '../tables.ts';
import { FILTERS } from '../wild/filters.ts';
import { posted } from '../wild/index.ts';

const SHARE = 0.02;

export const filteredEdits: Part = {
  name: 'filtered-edits',
  needsSealed: true,
  photos: (setting) => everyNth(setting, 1),
  async run(photo, setting) {
    const sealed = await readSealed(photo, setting);
    if (!sealed) return [];
    const donor = await resized(await readOriginal(othersOf(photo, setting, 1)[0]), sealed.width, sealed.height);
    const outcomes: Outcome[] = [];
    for (const [turn, [name, filter]] of Object.entries(FILTERS).entries()) {
      const random = seeded('filtered edit', name, photo.name);
      const kind = EDITS[(turn + indexOf(photo, setting.photos)) % EDITS.length];
      const { pixels, region, change } = await edit(kind, sealed, SHARE, random, donor);
      const verdict = await verdictOf(await posted(await filter(pixels, random), random));
      const marks = verdict.status === 'altered' ? verdict.content.regions : [];
      const found = Number(marks.some((mark) => overlaps(mark, region)));
      outcomes.push({ name, status: verdict.status, figures: { change, found } });
    }
    return outcomes;
  },
  report: (rows) =>
    table(
      ['2% edit, then', 'altered, and marked in the right place', 'verdicts'],
      namesIn(rows).map((name) => {
        const own = named(rows, name);
        return [name, share(own, ({ figures }) => figures?.found === 1, 95), tally(own)];
      }),
    ),
};
