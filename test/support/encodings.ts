/** One photo in the many encodings that people bring, made at test time. */
import CRC32 from 'crc-32';
import sharp from 'sharp';
import { addJpegMetadata } from '../../src/files/containers/jpeg.ts';
import { readPhoto } from './photos.ts';

const photo = () => sharp(readPhoto('coffee')).resize(600);

/** Opaque in the middle, fading to nothing in the corners. */
async function vignetted() {
  const opacity = Uint8ClampedArray.from({ length: 600 * 400 }, (_, at) => {
    return 900 - 700 * Math.hypot((at % 600) / 300 - 1, Math.floor(at / 600) / 200 - 1);
  });
  return sharp(await photo().png().toBuffer()).joinChannel(Buffer.from(opacity), {
    raw: { width: 600, height: 400, channels: 1 },
  });
}

/** The photo stored so that EXIF orientation `orientation` shows it upright. */
export async function oriented(orientation: number, format: 'jpeg' | 'png' | 'webp' | 'avif' = 'jpeg') {
  const undo = [0, 1, 2, 3, 4, 5, 8, 7, 6][orientation];
  const stored = await photo().withMetadata({ orientation: undo }).png().toBuffer();
  const turned = await sharp(stored).autoOrient().png().toBuffer();
  return sharp(turned).withMetadata({ orientation }).toFormat(format).toBuffer();
}

/** A profile whose red and green primaries are swapped: stripping it changes every hue. */
async function swappedPrimaries() {
  const { icc } = await sharp(await photo().withIccProfile('p3').toBuffer()).metadata();
  const [red, green] = [icc!.indexOf('rXYZ'), icc!.indexOf('gXYZ')];
  icc!.write('gXYZ', red);
  icc!.write('rXYZ', green);
  return addJpegMetadata(await photo().jpeg().toBuffer(), { icc, text: new Map() });
}

/** The photo as a PNG with one more chunk after its header. */
export async function pngWith(type: string, body: Uint8Array | number[]) {
  const png = await photo().png().toBuffer();
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(type), Buffer.from(body), Buffer.alloc(4)]);
  chunk.writeUInt32BE(body.length);
  chunk.writeInt32BE(CRC32.buf(chunk.subarray(4, -4)), chunk.length - 4);
  return Buffer.concat([png.subarray(0, 33), chunk, png.subarray(33)]);
}

export const ENCODINGS = {
  'progressive JPEG': () => photo().jpeg({ progressive: true }).toBuffer(),
  'grey JPEG': () => photo().toColourspace('b-w').jpeg().toBuffer(),
  'CMYK JPEG': () => photo().toColourspace('cmyk').withIccProfile('cmyk').jpeg({ quality: 90 }).toBuffer(),
  'CMYK JPEG without a profile': () => photo().toColourspace('cmyk').jpeg({ quality: 90 }).toBuffer(),
  'Display P3 JPEG': () => photo().withIccProfile('p3').jpeg({ quality: 90 }).toBuffer(),
  'JPEG with an odd profile': swappedPrimaries,
  'turned JPEG': () => oriented(6),
  'palette PNG': () => photo().png({ palette: true, effort: 1 }).toBuffer(),
  '16-bit PNG': () => photo().toColourspace('rgb16').linear(0.9, 999).png().toBuffer(),
  '16-bit Display P3 PNG': () => photo().toColourspace('rgb16').withIccProfile('p3').png().toBuffer(),
  'interlaced PNG': () => photo().png({ progressive: true }).toBuffer(),
  'transparent PNG': async () => (await vignetted()).png().toBuffer(),
  'turned PNG': () => oriented(8, 'png'),
  'PNG with gamma 1.8': () => pngWith('gAMA', [0, 0, 0xd9, 0x04]),
  'PNG coded as Display P3': () => pngWith('cICP', [12, 13, 0, 1]),
  'lossy WebP': () => photo().webp().toBuffer(),
  'transparent lossless WebP': async () => (await vignetted()).webp({ lossless: true, effort: 0 }).toBuffer(),
  'Display P3 WebP': () => photo().withIccProfile('p3').webp().toBuffer(),
  'WebP with an orientation': () => oriented(6, 'webp'),
  AVIF: () => photo().avif({ effort: 0, quality: 70 }).toBuffer(),
  'transparent AVIF': async () => (await vignetted()).avif({ effort: 0, quality: 70 }).toBuffer(),
  GIF: () => photo().gif({ effort: 1 }).toBuffer(),
} satisfies Record<string, () => Promise<Uint8Array>>;

export type Encoding = keyof typeof ENCODINGS;

/** Two frames: the photo, then the photo upside down. */
export async function animation(format: 'gif' | 'webp') {
  const frames = await Promise.all([photo().png().toBuffer(), photo().flip().png().toBuffer()]);
  return sharp(frames, { join: { animated: true } })
    .toFormat(format, { effort: 1 })
    .toBuffer();
}
