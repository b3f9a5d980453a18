/** Image codecs for Node, through sharp. */
import sharp, { type Sharp } from 'sharp';
import { isOpaque } from '../image/files/channels.ts';
import type { Codec } from '../image/files/codec.ts';
import type { Container } from '../image/files/containers/container.ts';
import { addPngMetadata } from '../image/files/containers/png.ts';
import { createCodec, type Platform, type Source } from '../image/files/platform.ts';
import type { Pixels } from '../image/pixels.ts';
import { decodeDeep, decodePixels, fromSamples, toPixels } from './decode.ts';

/** Up to this size, AVIF's effort 2 takes under two seconds. It saves a seventh of the bytes over effort 0. */
const SMALL_AVIF_PIXELS = 2_500_000;

/** Whether the bits below the eighth mean something in the sealed picture too. */
function isDeep({ bits, channels, declaredColour }: Container): boolean {
  return bits > 8 && channels !== 'cmyk' && !declaredColour?.hdr;
}

/** If `deep`, the pixels lie over the low bytes of the original, which sealing has no need to touch. */
async function prepared(pixels: Pixels, source: Source, deep: boolean): Promise<Sharp> {
  let image = fromSamples(pixels);
  if (deep) {
    const samples = await decodeDeep(source);
    const { data } = samples;
    for (let at = 0; at < data.length; at++) data[at] = (pixels.data[at] << 8) | (data[at] & 0xff);
    image = fromSamples(samples).toColourspace('rgb16');
  }
  return isOpaque(pixels) ? image.removeAlpha() : image;
}

const encode: Platform['encode'] = async (pixels, format, source, quality) => {
  const deep = format === 'png' && isDeep(source.container);
  const image = await prepared(pixels, source, deep);
  if (source.container.channels === 'grey') image.toColourspace(deep ? 'grey16' : 'b-w');

  if (format === 'png') return image.png({ adaptiveFiltering: true, compressionLevel: 3 }).toBuffer();
  if (format === 'gif') return image.gif({ effort: 4 }).toBuffer();
  if (quality) return image.webp({ quality, smartSubsample: true, effort: 2 }).toBuffer();
  return image.webp({ lossless: true, quality: 20, effort: 1 }).toBuffer();
};

/** sharp takes metadata only from a file, so the pixels pass through an uncompressed PNG. */
const encodeAvif: Platform['encodeAvif'] = async (pixels, metadata, source, quality) => {
  const { container } = source;
  const deep = isDeep(container);
  const png = await (await prepared(pixels, source, deep)).png({ compressionLevel: 0 }).toBuffer();
  const chromaSubsampling = container.compression === 'subsampled' ? '4:2:0' : '4:4:4';
  const effort = pixels.width * pixels.height <= SMALL_AVIF_PIXELS ? 2 : 0;
  // Fewer decoders take 12 bits than 10.
  const bitdepth = deep ? (container.bits === 12 ? 12 : 10) : 8;
  return sharp(addPngMetadata(png, { ...metadata, cicp: undefined }))
    .keepMetadata()
    .toColourspace(deep ? 'rgb16' : 'srgb')
    .avif({ quality, effort, chromaSubsampling, bitdepth, tune: 'psnr' })
    .toBuffer();
};

export const nodeCodec: Codec = createCodec({
  decode: decodePixels,
  decodeDeep,
  encode,
  encodeAvif,
  async recompress(pixels, format, quality) {
    const options = format === 'jpeg' ? { quality, optimiseCoding: false } : { quality };
    return toPixels(sharp(await fromSamples(pixels).removeAlpha().toFormat(format, options).toBuffer()));
  },
});

/** A plain PNG of pixels that metaseal drew. */
export function encodePng(pixels: Pixels): Promise<Uint8Array> {
  return fromSamples(pixels).png().toBuffer();
}
