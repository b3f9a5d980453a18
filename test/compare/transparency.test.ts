import { beforeAll, describe, expect, it } from 'vitest';
import type { Pixels } from '../../src/image/pixels.ts';
import { nodeCodec } from '../../src/node/codec.ts';
import { seeded } from '../bench/random.ts';
import { pasted } from '../bench/raster.ts';
import { seal, statusOf, verdictOf } from '../bench/signer.ts';
import { flattened } from '../bench/wild/adjust.ts';
import { posted } from '../bench/wild/index.ts';
import { asPng, roundAvatar, withCornerContent } from '../bench/wild/transparent.ts';
import { photoPixels } from '../support/photos.ts';

const square = (side: number, level: number): Pixels => ({
  width: side,
  height: side,
  data: new Uint8ClampedArray(side * side * 4).map((_, at) => (at % 4 === 3 ? 255 : level)),
});

describe.each([1, 2] as const)('a round avatar in format %i', (sealFormat) => {
  let avatar: Pixels;
  beforeAll(async () => {
    const file = await asPng(await roundAvatar(await photoPixels('astronaut')));
    avatar = (await nodeCodec.decode((await seal(file, { sealFormat })).bytes)).pixels;
  });

  it.each(['black', '#1d9bf0'])('names its signer on %s, and says that the background was filled', async (page) => {
    expect(await verdictOf(await posted(await flattened(avatar, page), seeded()))).toMatchObject({
      status: 'partial',
      content: { adjustments: [{ kind: 'background' }] },
    });
  });

  it.each(['text', 'paste'] as const)('is altered by %s where it was transparent', async (kind) => {
    const copy = await withCornerContent(
      await flattened(avatar, 'black'),
      kind,
      seeded(kind),
      await photoPixels('cat'),
    );
    const verdict = await verdictOf(await posted(copy, seeded()));
    const marks = verdict.status === 'altered' ? verdict.content.regions : [];
    expect(marks.length).toBeGreaterThan(0);
    expect(marks.filter(({ x, y }) => x > 0.2 || y > 0.2)).toEqual([]);
  });

  it("is altered by a box in the background's colour", async () => {
    const boxed = pasted(await flattened(avatar, 'black'), square(70, 0), { left: 190, top: 90 });
    expect(await statusOf(boxed)).toBe('altered');
  });

  it.runIf(sealFormat === 2)('is altered by white that shows only on a dark page', async () => {
    expect(await statusOf(avatar)).toBe('verified');
    const verdict = await verdictOf(pasted(avatar, square(30, 255), { left: 8, top: 8 }));
    expect(verdict).toMatchObject({ status: 'altered' });
  });
});
