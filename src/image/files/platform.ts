/** Builds a `Codec` from a platform's bare decoders and encoders, so that every platform treats files alike. */
import { MetasealError } from '../../errors.ts';
import type { Pixels } from '../pixels.ts';
import { addChange, flatten } from './channels.ts';
import type { Codec, DecodedFile, OutputFormat } from './codec.ts';
import { convertDeclaredColour } from './colour/declared.ts';
import { colourOf, profileFor } from './colour/profile.ts';
import { toneMap, type Samples } from './colour/tone-map.ts';
import type { Container, Metadata } from './containers/container.ts';
import { addGifMetadata } from './containers/gif.ts';
import { addJpegMetadata, terminated } from './containers/jpeg.ts';
import { addPngMetadata } from './containers/png.ts';
import { readContainer } from './containers/read.ts';
import { addWebpMetadata } from './containers/webp.ts';
import { corrupt, defaultOutput, FORMAT_NAMES, OUTPUT_FORMATS } from './format.ts';
import { inventoryOf } from './inventory.ts';
import { encodeJpeg } from './jpeg/encode.ts';
import { jpegOptionsFor } from './jpeg/options.ts';
import { carryMetadata } from './metadata/carry.ts';
import { readCredits } from './metadata/credits.ts';
import { avifQuality, checkQuality, isFaithful, qualitiesToTry, webpQuality, type Quality } from './quality.ts';

/** The file that an encoder's output replaces. */
export interface Source {
  bytes: Uint8Array;
  container: Container;
}

export interface Platform {
  /** The first frame, upright: converted to sRGB by the file's profile, or as it is stored. */
  decode(source: Source, applyProfile: boolean): Promise<Pixels>;
  /** The same as it is stored, with 16 bits a sample, where the platform can give them. */
  decodeDeep?(source: Source): Promise<Samples>;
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
    outputFormat: ({ format }) => (format === 'avif' && !platform.encodeAvif ? 'png' : defaultOutput(format)),

    async write(bytes, original, sealed, format, holds, { quality, stripLocation } = {}) {
      if (!OUTPUT_FORMATS.includes(format)) throw cannotWrite(`metaseal writes no format named "${format}".`);
      checkQuality(quality);
      const source = sourceOf(bytes);
      const { declaredColour, metadata } = source.container;
      const carried = (converted: boolean): Metadata =>
        carryMetadata(source.container, {
          format,
          width: sealed.width,
          height: sealed.height,
          converted,
          stripLocation,
        });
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
        const profiled = {
          ...carried(false),
          icc: declaredColour ? profileFor(declaredColour) : metadata.icc,
          cicp: metadata.cicp,
        };
        const file = (await holds(stored, 'stripped')) && (await firstToHold(stored, profiled, qualities));
        if (file) return file;
      }
      const inSrgb = carried(['profile', 'cmyk'].includes(original.info.colour) || original.inventory.hdr);
      const compact = await firstToHold(sealed, inSrgb, qualities.slice(0, -1));
      return compact ?? encode(platform, sealed, format, source, inSrgb, qualities[qualities.length - 1]);
    },
  };
}

function sourceOf(bytes: Uint8Array): Source {
  const container = readContainer(bytes);
  return { bytes: terminated(bytes, container), container };
}

async function decode(platform: Platform, bytes: Uint8Array): Promise<DecodedFile> {
  const source = sourceOf(bytes);
  const { format, animated, contentCredentials, gainMap, metadata } = source.container;
  const colour = colourOf(source.container);
  const pixels = await decodeToSrgb(platform, source, colour !== 'srgb').catch((error: unknown) => {
    throw error instanceof MetasealError ? error : corrupt(format, error);
  });
  const { width, height } = pixels;
  const { description } = readCredits(metadata);
  const info = { format, width, height, animated, contentCredentials, colour, gainMap, description };
  return { pixels, info, inventory: inventoryOf(source.container) };
}

async function decodeToSrgb(platform: Platform, source: Source, needsProfile: boolean): Promise<Pixels> {
  const { declaredColour, bits, metadata } = source.container;
  if (declaredColour?.hdr) {
    const deep = bits > 8 ? platform.decodeDeep?.(source) : undefined;
    return toneMap(await (deep ?? platform.decode(source, false)), declaredColour);
  }
  const pixels = await platform.decode(source, needsProfile && metadata.icc !== undefined);
  if (declaredColour) convertDeclaredColour(pixels, declaredColour);
  return pixels;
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
