/** Copies in the wild: how many name their signer, how many are proven, and how many are wrongly called changed. */
import { everyNth, othersOf, type Outcome, type Part, type Row } from '../part.ts';
import { readOriginal, readSealed } from '../photos.ts';
import { seeded } from '../random.ts';
import { statusOf } from '../signer.ts';
import { isVerified, named, share, table, tallies, tally } from '../tables.ts';
import { posted, shared, WILD } from '../wild/index.ts';
import { LOOKALIKES } from '../wild/lookalikes.ts';

const isNamed = ({ status }: Row): boolean => status === 'verified' || status === 'partial';
const isAccused = ({ status }: Row): boolean => status === 'altered' || status === 'mismatch';

export const wild: Part = {
  name: 'wild',
  needsSealed: true,
  photos: (setting) => everyNth(setting, 1),
  async run(photo, setting) {
    const [sealed, other] = [await readSealed(photo, setting), await readOriginal(othersOf(photo, setting, 1)[0])];
    if (!sealed) return WILD.map(({ name }) => ({ name, status: 'refused' }));
    const outcomes: Outcome[] = [];
    for (const { name } of WILD) {
      const copy = await shared(name, sealed, other, photo.name);
      if (copy) outcomes.push({ name, status: await statusOf(copy) });
    }
    return outcomes;
  },
  report: (rows) =>
    table(
      ['channel', 'what happens', 'must', 'aim', 'named', 'proven', 'accused', 'not named'],
      WILD.map(({ name, description, must, aim }) => {
        const own = named(rows, name);
        const shares = [share(own, isNamed, must), share(own, isVerified), share(own, isAccused)];
        return [name, description, must ?? '', aim ?? '', ...shares, tally(own.filter((row) => !isNamed(row)))];
      }),
    ),
};

/** With 118 photos, these make 1,062 pictures. */
const KINDS = ['screenshot', 'screenshot', 'screenshot', 'chart', 'chart', 'chart', 'texture', 'texture', 'wallpaper'];

export const lookalikes: Part = {
  name: 'lookalikes',
  photos: (setting) => everyNth(setting, 1),
  async run(photo, setting) {
    const [own, other] = [await readOriginal(photo), await readOriginal(othersOf(photo, setting, 1)[0])];
    const outcomes: Outcome[] = [];
    for (const [index, name] of KINDS.entries()) {
      const random = seeded('lookalike', photo.name, index);
      outcomes.push({ name, status: await statusOf(await posted(await LOOKALIKES[name](own, random, other), random)) });
    }
    return outcomes;
  },
  report: tallies,
};
