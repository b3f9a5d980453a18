/** Image codecs for the browser, through its own decoders and a canvas. They work in a worker too. */
import type { Codec } from '../../../image/files/codec.ts';
import { MIME_TYPES } from '../../../image/files/format.ts';
import { createCodec } from '../../../image/files/platform.ts';
import { decodeBlob, encodeBlob } from './canvas.ts';

/** A canvas takes quality 100 to mean lossless WebP. */
const BEST_LOSSY_QUALITY = 99;

export const browserCodec: Codec = createCodec({
  decode({ bytes, container }, applyProfile) {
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
