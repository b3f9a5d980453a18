/** Pictures that were sealed with transparency and then flattened, honestly or with something added. */
import type { Pixels } from '../../../src/image/pixels.ts';
import { nodeCodec } from '../../../src/node/codec.ts';
import { edit } from '../edits.ts';
import { everyNth, othersOf, type Outcome, type Part } from '../part.ts';
import { readSmall } from '../photos.ts';
import { pick, seeded } from '../random.ts';
import { seal, statusOf } from '../signer.ts';
import { tallies } from '../tables.ts';
import { flattened, masked } from '../wild/adjust.ts';
import { posted } from '../wild/index.ts';
import { asPng, BACKGROUNDS, roundAvatar, withCornerContent } from '../wild/transparent.ts';

async function sealed(pixels: Pixels): Promise<Pixels> {
  return (await nodeCodec.decode((await seal(await asPng(pixels))).bytes)).pixels;
}

export const transparent: Part = {
  name: 'transparent',
  photos: (setting) => everyNth(setting, 5),
  async run(photo, setting) {
    const [original, other] = [await readSmall(photo), await readSmall(othersOf(photo, setting, 1)[0])];
    const random = seeded('transparent', photo.name);
    const [avatar, card] = [await sealed(await roundAvatar(original)), await sealed(await masked(original, 40))];
    const onAny = (pixels: Pixels): Promise<Pixels> => flattened(pixels, pick(random, BACKGROUNDS.slice(1)));
    const onBlack = await flattened(avatar, 'black');
    const copies: Record<string, Pixels> = {
      'round mask, on black': onBlack,
      'round mask, on another colour': await onAny(avatar),
      '40 px corners, on black': await flattened(card, 'black'),
      '40 px corners, on another colour': await onAny(card),
      'edited: white letters on the black': await withCornerContent(onBlack, 'text', random, other),
      'edited: a patch on the colour': await withCornerContent(await onAny(avatar), 'paste', random, other),
      'edited: a 2% patch, then on black': (await edit('paste', await flattened(card, 'black'), 0.02, random, other))
        .pixels,
    };
    const outcomes: Outcome[] = [];
    for (const [name, copy] of Object.entries(copies))
      outcomes.push({ name, status: await statusOf(await posted(copy, random)) });
    return outcomes;
  },
  report: tallies,
};
