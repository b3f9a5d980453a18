/** Forgeries that are then shared through the channels in the wild, each of which the verifier allows for. */
import { nodeRuntime } from '../../../src/node/runtime.ts';
import type { Network } from '../../../src/watermark/inn/network.ts';
import { forgeriesToShare } from '../forgeries/allowances.ts';
import { withMaterials } from '../forgeries/materials.ts';
import { gradientAttack } from '../forgeries/networks.ts';
import { everyNth, othersOf, type Outcome, type Part, type Row } from '../part.ts';
import { readSmall } from '../photos.ts';
import { statusOf } from '../signer.ts';
import { isVerified, named, namesIn, table, tally } from '../tables.ts';
import { shared, WILD } from '../wild/index.ts';

let attack: Promise<Network> | undefined;

function slippedThrough(row: Row): boolean {
  return isVerified(row) || (row.status === 'partial' && row.figures?.moved === 1);
}

export const wildForgeries: Part = {
  name: 'wild-forgeries',
  needsSealed: true,
  photos: (setting) => everyNth(setting, 12),
  run: (photo, setting) =>
    withMaterials(photo, setting, async (materials) => {
      attack ??= gradientAttack(nodeRuntime().network);
      const neighbour = await readSmall(othersOf(photo, setting, 2)[0]);
      const forgeries = await forgeriesToShare(materials, await readSmall(photo), await attack, photo.name);
      const outcomes: Outcome[] = [];
      for (const { name, moved, pixels } of forgeries) {
        for (const [channel, wild] of WILD.entries()) {
          const copy = await shared(wild.name, pixels, neighbour, photo.name);
          if (copy) outcomes.push({ name, status: await statusOf(copy), figures: { moved: Number(moved), channel } });
        }
      }
      return outcomes;
    }),
  report: (rows) =>
    table(
      ['forgery, then each channel', 'verdicts', 'slipped through'],
      namesIn(rows).map((name) => {
        const own = named(rows, name);
        const channels = own.filter(slippedThrough).map(({ figures }) => WILD[figures!.channel].name);
        return [name, tally(own), channels.join(', ') || 'none'];
      }),
    ),
};
