/** Decodes files to pixels in Node, through sharp, and as a browser would show them. */
import sharp, { type Sharp } from 'sharp';
import type { Samples } from '../image/files/colour/tone-map.ts';
import { stillOf } from '../image/files/containers/heif.ts';
import { addPngMetadata } from '../image/files/containers/png.ts';
import { MAX_PIXELS } from '../image/files/limits.ts';
import type { Source } from '../image/files/platform.ts';
import type { Pixels } from '../image/pixels.ts';
import { decodeHeic } from './heic.ts';

export function fromSamples({ width, height, data }: Samples): Sharp {
  return sharp(data, { raw: { width, height, channels: 4 } });
}

/** Browsers ignore a WebP's EXIF orientation, and they show files that only draw a warning. */
async function open({ bytes, container }: Source, applyProfile: boolean): Promise<Sharp> {
  const { format, animated, bits, spareChannel, metadata } = container;
  if (format === 'heic') {
    const image = fromSamples(await decodeHeic(bytes, bits));
    if (!applyProfile) return image;
    // sharp takes a profile only from a file.
    return sharp(
      addPngMetadata(await image.png({ compressionLevel: 0 }).toBuffer(), { icc: metadata.icc, text: new Map() }),
    );
  }
  const options = { autoOrient: format !== 'webp', ignoreIcc: !applyProfile, limitInputPixels: MAX_PIXELS };
  const image = sharp(format === 'avif' && animated ? stillOf(bytes) : bytes, { ...options, failOn: 'error' });
  if (!spareChannel) return image;
  const opaque = image.removeAlpha().toColourspace(bits > 8 ? 'rgb16' : 'srgb');
  return sharp(await opaque.png({ compressionLevel: 0 }).toBuffer());
}

export async function decodePixels(source: Source, applyProfile: boolean): Promise<Pixels> {
  const image = await open(source, applyProfile);
  const bareInks = source.container.channels === 'cmyk' && source.container.format === 'jpeg' && !applyProfile;
  return bareInks ? fromInks(image) : withFullRange(await toPixels(image), source);
}

export async function decodeDeep(source: Source): Promise<Samples> {
  const image = (await open(source, false)).toColourspace('rgb16').ensureAlpha();
  const { data, info } = await image.raw({ depth: 'ushort' }).toBuffer({ resolveWithObject: true });
  const samples = new Uint16Array(data.buffer, data.byteOffset, data.length / 2);
  return withFullRange({ width: info.width, height: info.height, data: samples }, source);
}

export function toPixels(image: Sharp): Promise<Pixels> {
  return fourChannels(image.ensureAlpha());
}

async function fourChannels(image: Sharp): Promise<Pixels> {
  const { data, info } = await image.raw().toBuffer({ resolveWithObject: true });
  return {
    width: info.width,
    height: info.height,
    data: new Uint8ClampedArray(data.buffer, data.byteOffset, data.length),
  };
}

/** libheif stretches a limited range as it converts colours, and so forgets to for a grey picture. */
function withFullRange<Picture extends Samples>(picture: Picture, { container }: Source): Picture {
  if (!container.limitedRange || container.channels !== 'grey') return picture;
  const { data } = picture;
  const unit = data.BYTES_PER_ELEMENT === 1 ? 1 : 256;
  for (let at = 0; at < data.length; at++) {
    if (at % 4 < 3) data[at] = Math.min(256 * unit - 1, Math.max(0, ((data[at] - 16 * unit) * 255) / 219));
  }
  return picture;
}

/** CMYK without a profile as every browser shows it, where libvips would assume a printing press. */
async function fromInks(image: Sharp): Promise<Pixels> {
  const pixels = await fourChannels(image.pipelineColourspace('cmyk').toColourspace('cmyk'));
  const { data } = pixels;
  for (let at = 0; at < data.length; at += 4) {
    const light = 1 - data[at + 3] / 255;
    for (let channel = at; channel < at + 3; channel++) data[channel] = (255 - data[channel]) * light;
    data[at + 3] = 255;
  }
  return pixels;
}
