/** Honest copies: how many stay named and proven after each channel, and how many are wrongly called changed. */
import type { Pixels } from '../../../src/image/pixels.ts';
import { CHANNELS, through, VARIANTS } from '../channels.ts';
import { everyNth, type Outcome, type Part, type Row } from '../part.ts';
import { readSealed } from '../photos.ts';
import { statusOf } from '../signer.ts';
import { inGroup, isAccused, isNamed, isVerified, named, share, table, tally } from '../tables.ts';
import { GROUPS } from './seal.ts';

export async function sendThrough(names: string[], sealed: Pixels | undefined, seed: string): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  for (const name of names) {
    outcomes.push({ name, status: sealed ? await statusOf(await through(name, sealed, seed)) : 'refused' });
  }
  return outcomes;
}

function failures(rows: Row[]): string {
  return tally(rows.filter((row) => !isNamed(row)));
}

function accusations(rows: Row[]): string {
  return table(
    ['through all channels', '`altered` or `mismatch`', 'not named'],
    GROUPS.map((group) => [group, share(inGroup(rows, group), isAccused), failures(inGroup(rows, group))]),
  );
}

export const channels: Part = {
  name: 'channels',
  needsSealed: true,
  photos: (setting) => setting.photos,
  run: async (photo, setting) =>
    sendThrough(
      CHANNELS.map(({ name }) => name),
      await readSealed(photo, setting),
      photo.name,
    ),
  report(rows) {
    const lines = CHANNELS.map(({ name, ...least }) => {
      const [photos, ...apart] = GROUPS.map((group) => inGroup(named(rows, name), group));
      const others = apart.map((own) => `${own.filter(isNamed).length}, ${own.filter(isVerified).length}`);
      return [
        name,
        share(photos, isNamed, least.named),
        share(photos, isVerified, least.proven),
        failures(photos),
        ...others,
      ];
    });
    const head = [
      'channel',
      'photos named',
      'proven',
      'not named',
      ...GROUPS.slice(1).map((group) => `${group} named, proven`),
    ];
    return `${table(head, lines)}\n\n${accusations(rows)}`;
  },
};

export const variants: Part = {
  name: 'variants',
  needsSealed: true,
  photos: (setting) => everyNth(setting, 2),
  run: async (photo, setting) =>
    sendThrough(
      VARIANTS.map(({ name }) => name),
      await readSealed(photo, setting),
      photo.name,
    ),
  report: (rows) =>
    table(
      ['variant', 'what happens', 'named', 'proven', 'not named'],
      VARIANTS.map(({ name, description }) => {
        const own = named(rows, name);
        return [name, description, share(own, isNamed), share(own, isVerified), failures(own)];
      }),
    ),
};
