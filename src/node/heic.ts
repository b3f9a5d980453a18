/** Decodes HEIC through libheif and libde265 as WebAssembly. The libvips that sharp ships has no HEVC decoder. */
import { createRequire } from 'node:module';
import type { Samples } from '../image/files/colour/tone-map.ts';

/** libheif gives an error in place of a result. */
interface Failure {
  code?: unknown;
  message?: string;
}

interface Decoded extends Failure {
  image: unknown;
  channels: { width: number; height: number; stride: number; data: Uint8Array }[];
}

/** The part of libheif-js that is used. Its own `HeifDecoder` prints errors to standard output, and gives only 8 bits. */
interface Libheif {
  heif_context_alloc(): unknown;
  heif_context_read_from_memory(context: unknown, bytes: Uint8Array): Failure;
  heif_js_context_get_primary_image_handle(context: unknown): Failure;
  heif_js_decode_image2(handle: unknown, colourspace: unknown, chroma: unknown): Decoded | Promise<Decoded>;
  heif_image_release(image: unknown): void;
  heif_image_handle_release(handle: unknown): void;
  heif_context_free(context: unknown): void;
  heif_error_code: { heif_error_Ok: unknown };
  heif_colorspace: { heif_colorspace_RGB: unknown };
  heif_chroma: { heif_chroma_interleaved_RGBA: unknown; heif_chroma_interleaved_RRGGBBAA_LE: unknown };
}

/** The primary picture, upright, in its stored colours. More than 8 `bits` are scaled to 16. */
export async function decodeHeic(bytes: Uint8Array, bits: number): Promise<Samples> {
  // It takes a moment to compile, which only a HEIC should cost.
  const heif = createRequire(import.meta.url)('libheif-js/wasm-bundle') as Libheif;
  const checked = <Result extends Failure>(result: Result): Result => {
    if (result.code && result.code !== heif.heif_error_code.heif_error_Ok) throw new Error(result.message);
    return result;
  };
  const context = heif.heif_context_alloc();
  let handle: unknown;
  let decoded: Decoded | undefined;
  try {
    checked(heif.heif_context_read_from_memory(context, bytes));
    handle = checked(heif.heif_js_context_get_primary_image_handle(context));
    const chroma = heif.heif_chroma[bits > 8 ? 'heif_chroma_interleaved_RRGGBBAA_LE' : 'heif_chroma_interleaved_RGBA'];
    const result = heif.heif_js_decode_image2(handle, heif.heif_colorspace.heif_colorspace_RGB, chroma);
    // The rows are views into memory that another decoding could move, so nothing may run in between.
    decoded = checked(result instanceof Promise ? await result : result);
    return samplesOf(decoded.channels[0], bits);
  } finally {
    if (decoded) heif.heif_image_release(decoded.image);
    if (handle) heif.heif_image_handle_release(handle);
    heif.heif_context_free(context);
  }
}

function samplesOf({ width, height, stride, data: rows }: Decoded['channels'][0], bits: number): Samples {
  const rowBytes = (bits > 8 ? 8 : 4) * width;
  const data = new Uint8ClampedArray(rowBytes * height);
  for (let y = 0; y < height; y++) data.set(rows.subarray(y * stride, y * stride + rowBytes), y * rowBytes);
  if (bits <= 8) return { width, height, data };
  const deep = new Uint16Array(data.buffer);
  for (let at = 0; at < deep.length; at++) deep[at] = (deep[at] << (16 - bits)) | (deep[at] >> (2 * bits - 16));
  return { width, height, data: deep };
}
