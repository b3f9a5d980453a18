import { expect, it } from 'vitest';
import { trialWarnings } from '../../src/pipeline/trial-warnings.ts';
import { TRIALS } from '../../src/pipeline/trials.ts';
import { imageOf } from '../bench/raster.ts';
import { seal } from '../bench/signer.ts';
import { photoPixels } from '../support/photos.ts';

const lost = (...channels: string[]) =>
  TRIALS.map(({ channel }) => ({ channel, survived: !channels.includes(channel) }));

it('says nothing of a seal that survived', () => {
  expect(trialWarnings({ width: 800, height: 4800 }, lost())).toEqual([]);
});

it('names the trials that a picture of ordinary shape failed', () => {
  expect(trialWarnings({ width: 900, height: 600 }, lost('webp'))).toEqual([
    { code: 'failed-trials', message: expect.stringMatching(/1 of the 4 trial uploads \(1000 px, WebP 75\).*strong/) },
  ]);
});

it('tells the signer of a very long picture to cut it', async () => {
  const strip = imageOf(await photoPixels('coffee'))
    .resize(260, 1820)
    .jpeg({ quality: 92 });
  const { warnings } = await seal(await strip.toBuffer(), { sealFormat: 1, credentials: false });
  expect(warnings).toContainEqual({ code: 'long-picture', message: expect.stringMatching(/154 px wide.*3 parts/) });
});
