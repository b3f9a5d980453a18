/** A seeded sample of the benchmark: sealed fixtures stay unseen, and verify after every required channel. */
import { beforeAll, describe, expect, it } from 'vitest';
import type { Pixels } from '../../src/image/pixels.ts';
import { nodeCodec } from '../../src/node/codec.ts';
import { CHANNELS, through } from '../bench/channels.ts';
import { qualityOf } from '../bench/quality.ts';
import { CLAIM, PRIVATE_KEY, verdictOf } from '../bench/signer.ts';
import { photoPixels } from '../support/photos.ts';
import { sealOnce } from '../support/sealed.ts';

const REQUIRED = CHANNELS.filter(({ named }) => named).map(({ name }) => name);

/** These cut off or clip what the thumbnail needs. */
const LOSE_PIXELS = ['crop-5', 'brightness-1.1', 'contrast-1.1'];

/** What the verdict must say was undone. */
const ADJUSTMENTS: Record<string, object[]> = {
  clean: [],
  feed: [],
  mirror: [{ kind: 'mirrored' }],
  'turn-90': [{ kind: 'turned', degrees: 90 }],
  'turn-180': [{ kind: 'turned', degrees: 180 }],
  'turn-270': [{ kind: 'turned', degrees: 270 }],
  screenshot: [{ kind: 'margins' }],
  'crop-5': [{ kind: 'cropped', missingPercent: 5 }],
  'brightness-0.6': [{ kind: 'tone' }],
};

describe.each([
  ['coffee', [...REQUIRED, 'feed-mozjpeg', 'timeline-bilinear']],
  ['rocket', ['repost', 'webp', 'jpeg-50', 'crop-5']],
  ['galaxies', ['feed', 'screenshot']],
] as const)('%s', (name, channels) => {
  let sealed: Pixels;
  beforeAll(async () => {
    sealed = (await nodeCodec.decode((await sealOnce(name, { privateKey: PRIVATE_KEY, ...CLAIM })).bytes)).pixels;
  });

  it('looks like the original', async () => {
    const { psnr, ssim } = qualityOf(await photoPixels(name), sealed);
    expect(psnr).toBeGreaterThan(40);
    expect(ssim).toBeGreaterThan(0.975);
  });

  it.each(channels)('is proven, or at least named where pixels are lost, after %s', async (channel) => {
    const adjustments = ADJUSTMENTS[channel] ?? expect.any(Array);
    expect(await verdictOf(await through(channel, sealed, name))).toMatchObject({
      ...(LOSE_PIXELS.includes(channel)
        ? { status: 'partial', proof: 'outline' }
        : { status: 'verified', proof: 'thumbnail' }),
      content: { adjustments },
    });
  });
});
