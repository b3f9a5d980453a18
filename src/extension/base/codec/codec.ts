/** Image codecs for the browser, through its own decoders and a canvas. They work in a worker too. */
import { MetasealError } from '../../../errors.ts';
import type { Codec } from '../../../image/files/codec.ts';
import { FORMAT_NAMES, MIME_TYPES } from '../../../image/files/format.ts';
import { createCodec } from '../../../image/files/platform.ts';
import { decodeBlob, encodeBlob } from './canvas.ts';
import { decodeInks } from './inks.ts';

/** A canvas takes quality 100 to mean lossless WebP. */
const BEST_LOSSY_QUALITY = 99;

export const browserCodec: Codec = createCodec({
  async decode({ bytes, container }, applyProfile) {
    if (container.format === 'heic' || container.format === 'tiff') {
      throw new MetasealError(
        container.format === 'heic' ? 'heic' : 'unsupported-format',
        `This is a ${FORMAT_NAMES[container.format]} picture, which a browser cannot read. Convert it to JPEG or PNG first, or use the metaseal command line.`,
      );
    }
    const { icc } = container.metadata;
    // With a profile that is not understood, the browser's own attempt is the best there is.
    const printed =
      container.channels === 'cmyk' && applyProfile && icc && (await decodeInks(bytes, icc).catch(() => undefined));
    if (printed) return printed;
    return decodeBlob(
      new Blob([bytes as Uint8Array<ArrayBuffer>], { type: MIME_TYPES[container.format] }),
      applyProfile,
    );
  },
  async encode(pixels, format, _source, quality) {
    const share = quality ? Math.min(quality, BEST_LOSSY_QUALITY) / 100 : 1;
    return new Uint8Array(await (await encodeBlob(pixels, MIME_TYPES[format], share)).arrayBuffer());
  },
  async recompress(pixels, format, quality) {
    return decodeBlob(await encodeBlob(pixels, MIME_TYPES[format], quality / 100), false);
  },
});
