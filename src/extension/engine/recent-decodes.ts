/** A file is compared with its element and with the screen before it is examined, so it is decoded once for all three. */
import type { Codec, DecodedFile } from '../../image/files/codec.ts';

/** An audit has two pictures under way. */
const MAX_FILES = 2;
/** 32 MB each. A larger picture is decoded again, so that an idle worker stays small. */
const MAX_PIXELS = 8_000_000;

function isSame(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  // From the end, as files of one site begin alike.
  for (let at = a.length - 1; at >= 0; at--) if (a[at] !== b[at]) return false;
  return true;
}

let recent: { bytes: Uint8Array; decoded: DecodedFile }[] = [];

/** Callers share the pixels, and must not change them. */
export async function decodeOnce(codec: Codec, bytes: Uint8Array): Promise<DecodedFile> {
  const known = recent.find((file) => isSame(file.bytes, bytes));
  if (known) return known.decoded;
  const decoded = await codec.decode(bytes);
  const { width, height } = decoded.pixels;
  // The bytes are copied, since their owner may hand them on to another worker.
  if (width * height <= MAX_PIXELS) recent = [{ bytes: bytes.slice(), decoded }, ...recent].slice(0, MAX_FILES);
  return decoded;
}
