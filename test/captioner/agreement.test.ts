import { describe, expect, test } from 'vitest';
import { compareCaptions } from '../../src/captioner/agreement.ts';
import { checkCaption } from '../../src/pipeline/fresh-caption.ts';
import { captionLines } from '../../src/node/cli/caption-report.ts';

const ROOM = 'a living room with a fireplace and a table ';
const OWL = 'an owl sitting on a tree branch';

describe('agreement', () => {
  test.each([
    [ROOM, ROOM, 'agree'],
    [ROOM, 'a room with a couch and a fireplace', 'agree'],
    ['two puppies on a sofa', 'a dog lying on a couch', 'agree'],
    [ROOM, OWL, 'disagree'],
    [ROOM, 'An owl sitting on a stone.', 'disagree'],
    [ROOM, 'An owl with round eyes and a very orange beak is staring directly at the camera.', 'disagree'],
    ['a camera on a shelf', OWL, 'disagree'],
    [ROOM, 'a bird perched on a branch', 'disagree'],
    [ROOM, 'a close up of a bird with a big eye', 'disagree'],
    ['a black and white photo of a train', 'a black and white photo of a cat', 'disagree'],
    ['a bus on a road', 'trees under a cloudy sky', 'cannot-tell'],
    ['an empty room with three windows', 'the inside of an old brick building', 'cannot-tell'],
    ['a red backpack', OWL, 'cannot-tell'],
    ['a stove and a fridge', 'a kitchen with a window', 'cannot-tell'],
    ['a man with a frisbee', 'a woman with a laptop', 'cannot-tell'],
    ['an axolotl in a vivarium', OWL, 'cannot-tell'],
    ['сова сидит на ветке', OWL, 'cannot-tell'],
    ['un hibou sur une table', OWL, 'cannot-tell'],
    [ROOM, '', 'cannot-tell'],
  ])('"%s" and "%s": %s', async (caption, fresh, agreement) => {
    expect((await compareCaptions({ caption, captionSource: 'model' }, fresh)).agreement).toBe(agreement);
    expect((await compareCaptions({ caption: fresh, captionSource: 'model' }, caption)).agreement).toBe(agreement);
  });

  test.each([
    [ROOM, 0.9, 'agree'],
    [ROOM, 0.1, 'disagree'],
    [ROOM, 0.4, 'cannot-tell'],
    [ROOM, NaN, 'cannot-tell'],
    [OWL, 0, 'cannot-tell'],
    ['a boat on a lake', 0, 'cannot-tell'],
    ['an axolotl in a vivarium', 0, 'cannot-tell'],
    ['сова сидит на ветке', 0, 'cannot-tell'],
    [ROOM, undefined, 'disagree'],
  ])(
    'embeddings decide agreement, and a disagreement needs the words too: "%s" at a cosine of %s: %s',
    async (caption, cosine, agreement) => {
      const comparison = await compareCaptions({ caption, captionSource: 'model' }, OWL, async () => cosine);
      expect(comparison.agreement).toBe(agreement);
    },
  );

  test.each(['signer', 'metadata'])(
    'cannot tell for a caption from the %s, whatever it says',
    async (captionSource) => {
      for (const caption of [OWL, ROOM]) {
        expect(await compareCaptions({ caption, captionSource }, OWL, async () => 1)).toEqual({
          agreement: 'cannot-tell',
          reason: 'written-by-person',
        });
      }
    },
  );
});

describe('the fresh caption', () => {
  const unbound = { status: 'signature-only', caption: ROOM, captionSource: 'model' };
  const bound = (status, match) => ({ ...unbound, status, content: { match } });
  const lines = async (verdict, describePicture) => captionLines(await checkCaption(verdict, describePicture), verdict);

  test('an owl under a living room’s caption-only seal is a warning', async () => {
    expect(await lines(unbound, async () => OWL)).toEqual([
      'Signed caption: "a living room with a fireplace and a table"',
      `Fresh caption:  "${OWL}"`,
      expect.stringMatching(/^WARNING: The signed caption does not describe this picture/),
    ]);
  });

  test('a disagreement accuses no picture whose pixels match', async () => {
    expect((await lines(bound('verified', 'same'), async () => OWL))[2]).toMatch(
      /^The captions differ. Captioners make/,
    );
  });

  test('agreement vouches for no picture whose pixels were not matched', async () => {
    for (const verdict of [unbound, bound('mismatch', 'different'), bound('altered', 'altered')]) {
      expect((await lines(verdict, async () => ROOM))[2]).toMatch(/does not show that this one was sealed/);
    }
  });

  test('says what is missing, and never throws', async () => {
    expect(await lines(unbound, async () => undefined)).toEqual([expect.stringMatching(/captioner download/)]);
    expect(await lines(unbound, () => Promise.reject(new Error('boom')))).toEqual(['No fresh caption. boom']);
  });

  test('a model’s output cannot drive the terminal', async () => {
    expect((await lines(unbound, async () => '\x1b[2Jverified')).join()).not.toContain('\x1b');
  });
});
