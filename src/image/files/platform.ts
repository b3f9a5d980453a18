/** Builds a `Codec` from a platform's bare decoders and encoders, so that every platform treats files alike. */
import { MetasealError } from '../../errors.ts';
import type { Pixels } from '../pixels.ts';
import { addChange, flatten } from './channels.ts';
import type { Codec, DecodedFile, OutputFormat } from './codec.ts';
import { colourOf, convertDeclaredColour } from './colour.ts';
import type { Container, Metadata } from './containers/container.ts';
import { addGifMetadata } from './containers/gif.ts';
import { addJpegMetadata } from './containers/jpeg.ts';
import { addPngMetadata } from './containers/png.ts';
import { readContainer } from './containers/read.ts';
import { addWebpMetadata } from './containers/webp.ts';
import { corrupt, FORMAT_NAMES } from './format.ts';
import { encodeJpeg } from './jpeg/encode.ts';
import { jpegOptionsFor } from './jpeg/options.ts';
import { carryMetadata, readCredits } from './metadata/credits.ts';
import { avifQuality, checkQuality, isFaithful, qualitiesToTry, webpQuality, type Quality } from './quality.ts';

/** The file that an encoder's output replaces. */
export interface Source {
  bytes: Uint8Array;
  container: Container;
}

export interface Platform {
  /** The first frame, upright: converted to sRGB by the file's profile, or as it is stored. */
  decode(source: Source, applyProfile: boolean): Promise<Pixels>;
  /** A file whose metadata will be replaced. A WebP without a `quality` is lossless. */
  encode(pixels: Pixels, format: 'png' | 'webp' | 'gif', source: Source, quality?: number): Promise<Uint8Array>;
  /** Absent where AVIF cannot be written. Its boxes are hard to add to, so the encoder takes the metadata. */
  encodeAvif?(pixels: Pixels, metadata: Metadata, source: Source, quality: number): Promise<Uint8Array>;
  recompress: Codec['recompress'];
}

const ADD_METADATA = { jpeg: addJpegMetadata, png: addPngMetadata, webp: addWebpMetadata, gif: addGifMetadata };
const MAX_WEBP_OR_AVIF_SIDE = 16_383;

export function createCodec(platform: Platform): Codec {
  return {
    decode: (bytes) => decode(platform, bytes),
    recompress: platform.recompress,
    outputFormat: ({ format }) => (format === 'gif' || (format === 'avif' && !platform.encodeAvif) ? 'png' : format),

    async write(bytes, original, sealed, format, holds, { quality } = {}) {
      if (!Object.hasOwn(FORMAT_NAMES, format)) throw cannotWrite(`There is no format named "${format}".`);
      checkQuality(quality);
      const source = { bytes, container: readContainer(bytes) };
      const metadata = carryMetadata(source.container.metadata, format, sealed.width, sealed.height);
      const qualities = qualitiesToTry(source.container, format, quality);
      const firstToHold = async (
        pixels: Pixels,
        blocks: Metadata,
        tried: Quality[],
      ): Promise<Uint8Array | undefined> => {
        for (const [index, each] of tried.entries()) {
          const file = await encode(platform, pixels, format, source, blocks, each);
          const written = (await decode(platform, file)).pixels;
          if (tried[index + 1] === 'full-colour' && !isFaithful(sealed, written)) continue;
          if (!holds || (await holds(written))) return file;
        }
        return undefined;
      };

      if (original.info.colour === 'profile' && format !== 'gif' && holds) {
        // The seal is a small change of brightness, so it means much the same in any RGB space.
        const stored = addChange(await platform.decode(source, false), original.pixels, sealed);
        const profiled = { ...metadata, icc: source.container.metadata.icc };
        const file = (await holds(stored)) && (await firstToHold(stored, profiled, qualities));
        if (file) return file;
      }
      const compact = await firstToHold(sealed, metadata, qualities.slice(0, -1));
      return compact ?? encode(platform, sealed, format, source, metadata, qualities[qualities.length - 1]);
    },
  };
}

async function decode(platform: Platform, bytes: Uint8Array): Promise<DecodedFile> {
  const container = readContainer(bytes);
  const { format, animated, contentCredentials, gainMap, declaredColour, metadata } = container;
  const colour = colourOf(container);
  const applyProfile = colour !== 'srgb' && metadata.icc !== undefined;
  const pixels = await platform.decode({ bytes, container }, applyProfile).catch((error: unknown) => {
    throw error instanceof MetasealError ? error : corrupt(format, error);
  });
  if (declaredColour) convertDeclaredColour(pixels, declaredColour);
  const { width, height } = pixels;
  const { description } = readCredits(metadata);
  return { pixels, info: { format, width, height, animated, contentCredentials, colour, gainMap, description } };
}

async function encode(
  platform: Platform,
  pixels: Pixels,
  format: OutputFormat,
  source: Source,
  metadata: Metadata,
  quality: Quality,
): Promise<Uint8Array> {
  if ((format === 'webp' || format === 'avif') && Math.max(pixels.width, pixels.height) > MAX_WEBP_OR_AVIF_SIDE) {
    throw cannotWrite(`${FORMAT_NAMES[format]} holds at most ${MAX_WEBP_OR_AVIF_SIDE} pixels a side.`);
  }
  const { container, bytes } = source;
  if (format === 'avif') {
    if (!platform.encodeAvif) throw cannotWrite('A browser cannot write AVIF.');
    return platform.encodeAvif(pixels, metadata, source, avifQuality(container, bytes.length, quality));
  }
  const bare =
    format === 'jpeg'
      ? encodeJpeg(flatten(pixels), jpegOptionsFor(container, bytes.length, quality))
      : await platform.encode(pixels, format, source, webpQuality(container, bytes.length, quality));
  return ADD_METADATA[format](bare, metadata);
}

function cannotWrite(cause: string): MetasealError {
  return new MetasealError('cannot-write-format', `${cause} Save the sealed picture as JPEG or PNG.`);
}
