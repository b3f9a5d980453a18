/** Image codecs for the browser, through its own decoders and a canvas. They work in a worker too. */
import type { Codec } from '../../../image/files/codec.ts';
import { MIME_TYPES } from '../../../image/files/format.ts';
import { createCodec } from '../../../image/files/platform.ts';
import { decodeBlob, encodeBlob } from './canvas.ts';

/** Below quality 1, a canvas halves the colour resolution; at 1 it keeps it, and WebP is lossless. */
const SUBSAMPLED_QUALITY = 0.98;

export const browserCodec: Codec = createCodec({
  decode({ bytes, container }, applyProfile) {
    return decodeBlob(
      new Blob([bytes as Uint8Array<ArrayBuffer>], { type: MIME_TYPES[container.format] }),
      applyProfile,
    );
  },
  async encode(pixels, format, { container }) {
    const quality = container.compression === 'subsampled' ? SUBSAMPLED_QUALITY : 1;
    return new Uint8Array(await (await encodeBlob(pixels, MIME_TYPES[format], quality)).arrayBuffer());
  },
  async recompress(pixels, format, quality) {
    return decodeBlob(await encodeBlob(pixels, MIME_TYPES[format], quality / 100), false);
  },
});
