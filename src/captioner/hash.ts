/** Checks a stored file against the hash that is pinned for it, or that its server states. */
import { sha1 } from '@noble/hashes/legacy.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';

export interface Hash {
  /** `git` is a blob's name: the SHA-1 of a header and the content. The hub states no other for a small file. */
  kind: 'sha256' | 'git';
  hex: string;
}

export async function hasHash(file: Blob, { kind, hex }: Hash, signal?: AbortSignal): Promise<boolean> {
  const digest = kind === 'sha256' ? sha256.create() : sha1.create().update(utf8ToBytes(`blob ${file.size}\0`));
  const reader = file.stream().getReader();
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    signal?.throwIfAborted();
    digest.update(read.value);
  }
  return bytesToHex(digest.digest()) === hex;
}
