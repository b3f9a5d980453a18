/** The files that the speed benchmark works on. */
import sharp from 'sharp';

/** Smaller photos are enlarged, so that every file has the full 1080 px. */
export function feedFile(photo: string | Uint8Array): Promise<Buffer> {
  return sharp(photo).rotate().resize(1080, 1080, { fit: 'inside' }).jpeg({ quality: 75 }).toBuffer();
}

/** A phone's screenshot of a post: lines of text, the picture, and the top of the next one. */
export async function screenshotOf(picture: Uint8Array, next: Uint8Array): Promise<Buffer> {
  const post = await sharp(picture).resize(1074).toBuffer({ resolveWithObject: true });
  const below = Math.min(2400, 760 + post.info.height);
  const lines = [120, 260, 330, 400, below - 200, below - 130].map(
    (y) =>
      `<text x="48" y="${y}" font-size="44" font-family="sans-serif">The quick brown fox jumps over the lazy dog</text>`,
  );
  return sharp({ create: { width: 1170, height: 2532, channels: 3, background: 'white' } })
    .composite([
      { input: Buffer.from(`<svg width="1170" height="2532">${lines.join('')}</svg>`), left: 0, top: 0 },
      { input: post.data, left: 48, top: 460 },
      {
        input: await sharp(next)
          .resize(1074, 2532 - below)
          .toBuffer(),
        left: 48,
        top: below,
      },
    ])
    .jpeg({ quality: 80 })
    .toBuffer();
}

/** A 4:3 JPEG tiled from a photo, so that it keeps a photo's detail at any size. */
export async function largeFile(photo: string, megapixels: number): Promise<Buffer> {
  const width = Math.round(Math.sqrt((megapixels * 4e6) / 3));
  const input = await sharp(photo).resize(1000, 1000).toBuffer();
  return sharp({ create: { width, height: Math.round(0.75 * width), channels: 3, background: 'white' } })
    .composite([{ input, tile: true }])
    .jpeg({ quality: 92 })
    .toBuffer();
}
