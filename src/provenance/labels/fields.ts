/** A file's EXIF and IPTC fields, read by exifr. A malformed block counts as absent. */
import { decodeField, tagAt } from '../../image/files/bytes.ts';
import type { Metadata } from '../../image/files/containers/container.ts';
import { isRecord } from '../../text/json.ts';

export interface Fields {
  exif: Record<string, unknown>;
  iptc: Record<string, unknown>;
  xmp?: string;
  /** PNG's text fields, and a JPEG's or GIF's `Comment`. */
  text: ReadonlyMap<string, string>;
}

/** Dates stay as they were written: a `Date` would take them to be in this computer's time zone. */
const EXIF_OPTIONS = { reviveValues: false, translateValues: false, userComment: true, xmp: false, iptc: false };
const CHARSET_BYTES = 8;

export async function readFields({ exif, iptc, xmp, text }: Metadata): Promise<Fields> {
  const read = async (parse: (() => Promise<unknown>) | undefined): Promise<Record<string, unknown>> => {
    const fields = await parse?.().catch(() => undefined);
    return isRecord(fields) ? fields : {};
  };
  // Most pictures on the web have neither block, and need not pay for loading the reader.
  const exifr = async () => (await import('exifr')).default;
  return {
    exif: await read(exif && (async () => (await exifr()).parse(new Uint8Array(exif), EXIF_OPTIONS))),
    iptc: await read(iptc && (async () => (await exifr()).sidecar(new Uint8Array(iptc), {}, 'iptc'))),
    xmp,
    text,
  };
}

/** EXIF's user comment. Its UTF-16 comes in either byte order, whatever the file's own is. */
export function userComment({ exif }: Fields): string | undefined {
  const comment = exif.userComment ?? exif.UserComment;
  if (typeof comment === 'string') return comment;
  if (!(comment instanceof Uint8Array)) return undefined;
  const charset = tagAt(comment, 0, CHARSET_BYTES);
  const body = /^(UNICODE|ASCII|JIS|\0)/.test(charset) ? comment.subarray(CHARSET_BYTES) : comment;
  if (!charset.startsWith('UNICODE')) return decodeField(body);
  const zeros = (parity: number): number => body.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  return new TextDecoder(zeros(0) > zeros(1) ? 'utf-16be' : 'utf-16le').decode(body);
}
