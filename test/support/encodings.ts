/** One photo in the many encodings that people bring, made at test time. */
import { readFileSync } from 'node:fs';
import CRC32 from 'crc-32';
import sharp from 'sharp';
import { addJpegMetadata } from '../../src/image/files/containers/jpeg.ts';
import { readPhoto } from './photos.ts';

/** Every encoding starts from the coffee photo at 600x400, or from another picture of that shape. */
type Source = Uint8Array | undefined;
const photo = (source?: Source) => sharp(source ?? readPhoto('coffee')).resize(600);

/** A file in test/fixtures/encodings, which sharp cannot write. */
export const readEncoding = (name: string) => readFileSync(new URL(`../fixtures/encodings/${name}`, import.meta.url));

/** Opaque in the middle, fading to nothing in the corners. */
async function vignetted(source?: Source) {
  const opacity = Uint8ClampedArray.from({ length: 600 * 400 }, (_, at) => {
    return 900 - 700 * Math.hypot((at % 600) / 300 - 1, Math.floor(at / 600) / 200 - 1);
  });
  return sharp(await photo(source).png().toBuffer()).joinChannel(Buffer.from(opacity), {
    raw: { width: 600, height: 400, channels: 1 },
  });
}

/** The photo stored so that EXIF orientation `orientation` shows it upright. */
export async function oriented(
  orientation: number,
  format: 'jpeg' | 'png' | 'webp' | 'avif' = 'jpeg',
  source?: Source,
) {
  const undo = [0, 1, 2, 3, 4, 5, 8, 7, 6][orientation];
  const stored = await photo(source).withMetadata({ orientation: undo }).png().toBuffer();
  const turned = await sharp(stored).autoOrient().png().toBuffer();
  return sharp(turned).withMetadata({ orientation }).toFormat(format).toBuffer();
}

/** A profile whose red and green primaries are swapped: stripping it changes every hue. */
async function swappedPrimaries(source?: Source) {
  const { icc } = await sharp(await photo().withIccProfile('p3').toBuffer()).metadata();
  const [red, green] = [icc!.indexOf('rXYZ'), icc!.indexOf('gXYZ')];
  icc!.write('gXYZ', red);
  icc!.write('rXYZ', green);
  return addJpegMetadata(await photo(source).jpeg().toBuffer(), { icc, text: new Map() });
}

/** Its low bytes hold something of their own. */
async function deepPng(source?: Source) {
  const samples = Uint16Array.from(await photo(source).raw().toBuffer(), (value, at) => (value << 8) | (at % 251));
  return sharp(samples, { raw: { width: 600, height: 400, channels: 3 } })
    .toColourspace('rgb16')
    .png()
    .toBuffer();
}

/** The photo as a PNG with one more chunk after its header. */
export async function pngWith(type: string, body: Uint8Array | number[], source?: Source) {
  const png = await photo(source).png().toBuffer();
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(type), Buffer.from(body), Buffer.alloc(4)]);
  chunk.writeUInt32BE(body.length);
  chunk.writeInt32BE(CRC32.buf(chunk.subarray(4, -4)), chunk.length - 4);
  return Buffer.concat([png.subarray(0, 33), chunk, png.subarray(33)]);
}

export const ENCODINGS = {
  'progressive JPEG': (source?: Source) => photo(source).jpeg({ progressive: true }).toBuffer(),
  'grey JPEG': (source?: Source) => photo(source).toColourspace('b-w').jpeg().toBuffer(),
  'CMYK JPEG': (source?: Source) => photo(source).withIccProfile('cmyk').jpeg({ quality: 90 }).toBuffer(),
  'CMYK JPEG without a profile': (source?: Source) =>
    photo(source).toColourspace('cmyk').jpeg({ quality: 90 }).toBuffer(),
  'Display P3 JPEG': (source?: Source) => photo(source).withIccProfile('p3').jpeg({ quality: 90 }).toBuffer(),
  'JPEG with an odd profile': swappedPrimaries,
  'turned JPEG': (source?: Source) => oriented(6, 'jpeg', source),
  'palette PNG': (source?: Source) => photo(source).png({ palette: true, effort: 1 }).toBuffer(),
  '16-bit PNG': deepPng,
  '16-bit Display P3 PNG': (source?: Source) =>
    photo(source).toColourspace('rgb16').withIccProfile('p3').png().toBuffer(),
  'interlaced PNG': (source?: Source) => photo(source).png({ progressive: true }).toBuffer(),
  'transparent PNG': async (source?: Source) => (await vignetted(source)).png().toBuffer(),
  'turned PNG': (source?: Source) => oriented(8, 'png', source),
  'PNG with gamma 1.8': (source?: Source) => pngWith('gAMA', [0, 0, 0xd9, 0x04], source),
  'PNG coded as Display P3': (source?: Source) => pngWith('cICP', [12, 13, 0, 1], source),
  'lossy WebP': (source?: Source) => photo(source).webp().toBuffer(),
  'transparent lossless WebP': async (source?: Source) =>
    (await vignetted(source)).webp({ lossless: true, effort: 0 }).toBuffer(),
  'Display P3 WebP': (source?: Source) => photo(source).withIccProfile('p3').webp().toBuffer(),
  'WebP with an orientation': (source?: Source) => oriented(6, 'webp', source),
  AVIF: (source?: Source) => photo(source).avif({ effort: 0, quality: 70 }).toBuffer(),
  'transparent AVIF': async (source?: Source) => (await vignetted(source)).avif({ effort: 0, quality: 70 }).toBuffer(),
  GIF: (source?: Source) => photo(source).gif({ effort: 1 }).toBuffer(),
} satisfies Record<string, (source?: Source) => Promise<Uint8Array>>;

export type Encoding = keyof typeof ENCODINGS;

/** Two frames: the photo, then the photo upside down. */
export async function animation(format: 'gif' | 'webp') {
  const frames = await Promise.all([photo().png().toBuffer(), photo().flip().png().toBuffer()]);
  return sharp(frames, { join: { animated: true } })
    .toFormat(format, { effort: 1 })
    .toBuffer();
}
