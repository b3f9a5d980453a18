/** The file that was checked, for a report to carry: a post can be deleted, and a screen capture exists nowhere else. */
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { base64 } from '@scure/base';
import { detectFormat, EXTENSIONS } from '../../image/files/format.ts';
import type { CheckRecord } from '../result/record.ts';

/** As base64, this still fits the 25 MB that mail services take. */
const MAX_ATTACHMENT_BYTES = 15_000_000;

export interface Attachment {
  name: string;
  url: string;
}

export function attach(name: string, bytes: Uint8Array): Attachment {
  return { name, url: `data:application/octet-stream;base64,${base64.encode(bytes)}` };
}

/** Nothing if the file is gone, is too large, was no picture, or is not the one with the record's hash. */
export async function attachmentOf(record: CheckRecord & { fileUrl?: string }): Promise<Attachment | undefined> {
  if (!record.fileUrl?.startsWith('blob:') || !record.examination.picture) return undefined;
  const response = await fetch(record.fileUrl).catch(() => undefined);
  const file = await response?.blob();
  if (!file || file.size > MAX_ATTACHMENT_BYTES) return undefined;
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (bytesToHex(sha256(bytes)) !== record.sha256) return undefined;
  return attach(`picture${EXTENSIONS[detectFormat(bytes)][0]}`, bytes);
}
