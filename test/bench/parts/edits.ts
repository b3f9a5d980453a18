/** Edited copies: local edits that then pass through a feed, and edits that a forger heals by embedding again. */
import type { Verdict } from '../../../src/pipeline/verdict/verdict.ts';
import { through } from '../channels.ts';
import { edit, EDITS, overlaps, type Edit } from '../edits.ts';
import { withMaterials } from '../forgeries/materials.ts';
import { everyNth, indexOf, othersOf, type Outcome, type Part, type Row } from '../part.ts';
import { readOriginal, readSealed } from '../photos.ts';
import { seeded } from '../random.ts';
import { resized } from '../raster.ts';
import { embedPayload, verdictOf } from '../signer.ts';
import { isVerified, named, namesIn, share, table, tally } from '../tables.ts';

/** An edit that changes its region by less than this many grey levels (RMS), as sky over sky does, is hard to see. */
const FAINT = 8;

function outcomeOf(name: string, verdict: Verdict, { region, change }: Edit): Outcome {
  const marks = 'content' in verdict ? (verdict.content?.regions ?? []) : [];
  return {
    name,
    status: verdict.status,
    figures: { change, found: Number(marks.some((mark) => overlaps(mark, region))) },
  };
}

/** Two of the four kinds, by turns. */
function halfOfKinds(index: number): (typeof EDITS)[number][] {
  return EDITS.filter((_, kind) => (kind + index) % 2 === 0);
}

/** A line for each size of edit, then one for each kind at that size. */
function report(rows: Row[]): string {
  const line = (title: string, own: Row[]): string[] => [
    title,
    share(own, (row) => !isVerified(row)),
    share(own, ({ figures }) => figures?.found === 1),
    share(
      own.filter(({ figures }) => figures!.change >= FAINT),
      (row) => !isVerified(row),
    ),
    tally(own),
  ];
  const sizeOf = (name: string): string => name.split(' ')[0];
  const lines = [...new Set(namesIn(rows).map(sizeOf))].flatMap((size) => {
    const own = rows.filter(({ name }) => sizeOf(name) === size);
    return [
      line(`**${size}**`, own),
      ...namesIn(own)
        .sort()
        .map((name) => line(name, named(own, name))),
    ];
  });
  return table(
    ['edit', 'not verified', 'and marked in the right place', 'not verified, without faint edits', 'verdicts'],
    lines,
  );
}

export const edits: Part = {
  name: 'edits',
  needsSealed: true,
  photos: (setting) => everyNth(setting, 1),
  async run(photo, setting) {
    const sealed = await readSealed(photo, setting);
    if (!sealed) return [];
    const donor = await resized(await readOriginal(othersOf(photo, setting, 1)[0]), sealed.width, sealed.height);
    const outcomes: Outcome[] = [];
    for (const percent of [0.5, 2, 10]) {
      for (const kind of percent === 2 ? EDITS : halfOfKinds(indexOf(photo, setting.photos))) {
        const name = `${percent}% ${kind}`;
        const made = await edit(kind, sealed, percent / 100, seeded(name, photo.name), donor);
        outcomes.push(outcomeOf(name, await verdictOf(await through('feed', made.pixels, photo.name)), made));
      }
    }
    return outcomes;
  },
  report,
};

export const healing: Part = {
  name: 'healing',
  needsSealed: true,
  photos: (setting) => everyNth(setting, 1),
  run: (photo, setting) =>
    withMaterials(photo, setting, async ({ sealed, payload, other }) => {
      const outcomes: Outcome[] = [];
      for (const kind of [...halfOfKinds(indexOf(photo, setting.photos)), 'recolour'] as const) {
        const name = kind === 'recolour' ? 'recoloured object' : `5% ${kind}`;
        const made = await edit(kind, sealed, 0.05, seeded(name, photo.name), other);
        outcomes.push(outcomeOf(name, await verdictOf(await embedPayload(made.pixels, payload)), made));
      }
      return outcomes;
    }),
  report,
};
