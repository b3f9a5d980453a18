/** Honest copies: how many verify after each channel, and how many are wrongly called changed. */
import type { Pixels } from '../../../src/image/pixels.ts';
import { CHANNELS, through, VARIANTS } from '../channels.ts';
import { everyNth, type Outcome, type Part, type Row } from '../part.ts';
import { readSealed } from '../photos.ts';
import { statusOf } from '../signer.ts';
import { inGroup, isVerified, named, share, table, tally } from '../tables.ts';
import { GROUPS } from './seal.ts';

export async function sendThrough(names: string[], sealed: Pixels | undefined, seed: string): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  for (const name of names) {
    outcomes.push({ name, status: sealed ? await statusOf(await through(name, sealed, seed)) : 'refused' });
  }
  return outcomes;
}

function failures(rows: Row[]): string {
  return tally(rows.filter((row) => !isVerified(row)));
}

function accusations(rows: Row[]): string {
  const required = rows.filter((row) => CHANNELS.some(({ name, must }) => must && name === row.name));
  const accused = ({ status }: Row): boolean => status === 'altered' || status === 'mismatch';
  return table(
    ['through the required channels', '`altered` or `mismatch`', 'all failures'],
    GROUPS.map((group) => [group, share(inGroup(required, group), accused), failures(inGroup(required, group))]),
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
    const lines = CHANNELS.map(({ name, must, aim }) => {
      const [photos, ...apart] = GROUPS.map((group) => inGroup(named(rows, name), group));
      const others = apart.map((own) => share(own, isVerified));
      return [name, must ?? '', aim ?? '', share(photos, isVerified, must), failures(photos), ...others];
    });
    const head = ['channel', 'must', 'aim', 'photos verified', 'the rest', ...GROUPS.slice(1)];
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
      ['variant', 'what happens', 'verified', 'the rest'],
      VARIANTS.map(({ name, description }) => {
        return [name, description, share(named(rows, name), isVerified), failures(named(rows, name))];
      }),
    ),
};
