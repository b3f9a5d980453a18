/** Image codecs for Node, through sharp. */
import sharp, { type Sharp } from 'sharp';
import { isOpaque } from '../image/files/channels.ts';
import type { Codec } from '../image/files/codec.ts';
import { stillOf } from '../image/files/containers/avif.ts';
import { addPngMetadata } from '../image/files/containers/png.ts';
import { MAX_PIXELS } from '../image/files/limits.ts';
import { createCodec, type Platform, type Source } from '../image/files/platform.ts';
import type { Pixels } from '../image/pixels.ts';

/** Up to this size, AVIF's effort 2 takes under two seconds. It saves a seventh of the bytes over effort 0. */
const SMALL_AVIF_PIXELS = 2_500_000;

/** Browsers ignore a WebP's EXIF orientation, and they show files that only draw a warning. */
function open({ bytes, container }: Source, applyProfile: boolean): Sharp {
  const autoOrient = container.format !== 'webp';
  const still = container.format === 'avif' && container.animated ? stillOf(bytes) : bytes;
  return sharp(still, { autoOrient, ignoreIcc: !applyProfile, failOn: 'error', limitInputPixels: MAX_PIXELS });
}

function fromPixels({ width, height, data }: Pixels): Sharp {
  return sharp(data, { raw: { width, height, channels: 4 } });
}

function toPixels(image: Sharp): Promise<Pixels> {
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

/** CMYK without a profile as every browser shows it, where libvips would assume a printing press. */
async function fromInks(source: Source): Promise<Pixels> {
  const pixels = await fourChannels(open(source, false).pipelineColourspace('cmyk').toColourspace('cmyk'));
  const { data } = pixels;
  for (let at = 0; at < data.length; at += 4) {
    const light = 1 - data[at + 3] / 255;
    for (let channel = at; channel < at + 3; channel++) data[channel] = (255 - data[channel]) * light;
    data[at + 3] = 255;
  }
  return pixels;
}

/** The pixels over the low bytes of a 16-bit original, which sealing has no need to touch. */
async function deepened({ width, height, data }: Pixels, source: Source): Promise<Sharp> {
  const stored = await open(source, false).toColourspace('rgb16').ensureAlpha().raw({ depth: 'ushort' }).toBuffer();
  const samples = new Uint16Array(stored.buffer, stored.byteOffset, data.length);
  for (let at = 0; at < samples.length; at++) samples[at] = (data[at] << 8) | (samples[at] & 0xff);
  return sharp(samples, { raw: { width, height, channels: 4 } });
}

const encode: Platform['encode'] = async (pixels, format, source, quality) => {
  const { channels } = source.container;
  const deep = source.container.deep && format === 'png';
  const image = deep ? await deepened(pixels, source) : fromPixels(pixels);
  if (isOpaque(pixels)) image.removeAlpha();
  if (channels === 'grey') image.toColourspace(deep ? 'grey16' : 'b-w');
  else if (deep) image.toColourspace('rgb16');

  if (format === 'png') return image.png({ adaptiveFiltering: true, compressionLevel: 3 }).toBuffer();
  if (format === 'gif') return image.gif({ effort: 4 }).toBuffer();
  if (quality) return image.webp({ quality, smartSubsample: true, effort: 2 }).toBuffer();
  return image.webp({ lossless: true, quality: 20, effort: 1 }).toBuffer();
};

/** sharp takes metadata only from a file, so the pixels pass through an uncompressed PNG. */
const encodeAvif: Platform['encodeAvif'] = async (pixels, metadata, { container }, quality) => {
  const image = isOpaque(pixels) ? fromPixels(pixels).removeAlpha() : fromPixels(pixels);
  const png = await image.png({ compressionLevel: 0 }).toBuffer();
  const chromaSubsampling = container.compression === 'subsampled' ? '4:2:0' : '4:4:4';
  const effort = pixels.width * pixels.height <= SMALL_AVIF_PIXELS ? 2 : 0;
  return sharp(addPngMetadata(png, metadata))
    .keepMetadata()
    .avif({ quality, effort, chromaSubsampling, tune: 'psnr' })
    .toBuffer();
};

export const nodeCodec: Codec = createCodec({
  decode: (source, applyProfile) =>
    source.container.channels === 'cmyk' && !applyProfile ? fromInks(source) : toPixels(open(source, applyProfile)),
  encode,
  encodeAvif,
  async recompress(pixels, format, quality) {
    const options = format === 'jpeg' ? { quality, optimiseCoding: false } : { quality };
    return toPixels(sharp(await fromPixels(pixels).removeAlpha().toFormat(format, options).toBuffer()));
  },
});

/** A plain PNG of pixels that metaseal drew. */
export function encodePng(pixels: Pixels): Promise<Uint8Array> {
  return fromPixels(pixels).png().toBuffer();
}
