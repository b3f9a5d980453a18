/** Files that may be a seal's original, and the test that one is. Nobody who hands a file over is trusted. */
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, hexToBytes } from '@noble/hashes/utils.js';
import { base64 } from '@scure/base';
import { unlessMalformed } from '../../image/files/bytes.ts';
import { readContainer } from '../../image/files/containers/read.ts';
import { MIME_TYPES } from '../../image/files/format.ts';
import type { C2paLibrary } from '../../provenance/c2pa/library.ts';
import { readCredentials } from '../../provenance/c2pa/read.ts';
import { bindingOf, type Binding, type SealIdentity } from '../../provenance/c2pa/seal-binding.ts';
import type { OriginalProblem, UnusedOriginal } from './outcome.ts';

export type Candidate = { source?: string; bytes: Uint8Array } | UnusedOriginal;

/** Gives the likeliest first. It is asked for no more once one is the original. */
export type OriginalFinder = (seal: SealIdentity) => AsyncIterable<Candidate> | Iterable<Candidate>;

const PROBLEM_BY_BINDING = {
  exact: undefined,
  'metadata-edited': 'edited',
  'file-edited': 'edited',
  damaged: 'edited',
  'other-key': 'other-key',
  'other-seal': 'other-seal',
} satisfies Record<Binding, OriginalProblem | undefined>;

/** The member of the seal's assertion that repeats the soft binding, in CBOR or JSON. */
const NAMED_SEAL = /payload[^]{1,4}?([A-Za-z0-9+/]{43}=)/g;

/** What a manifest's soft binding calls a seal: the SHA-256 of its payload. Both are in hex. */
export function sealIdOf(payload: string): string {
  return bytesToHex(sha256(hexToBytes(payload)));
}

/** An ending that hosts serve untouched: many recompress whatever ends in `.jpg`. */
export function publishedName(payload: string): string {
  return `${sealIdOf(payload)}.bin`;
}

/** The seals that some bytes of a manifest store name. It validates nothing, and only narrows a search. */
export function sealsNamedIn(manifest: Uint8Array): string[] {
  const names = new TextDecoder('latin1').decode(manifest).matchAll(NAMED_SEAL);
  return Array.from(names).flatMap(([, name]) => unlessMalformed(() => bytesToHex(base64.decode(name))) ?? []);
}

/** Undefined if the seal's key signed these very bytes for this seal. */
export async function whyNotOriginal(
  library: C2paLibrary,
  file: Uint8Array,
  seal: SealIdentity,
): Promise<OriginalProblem | undefined> {
  const container = unlessMalformed(() => readContainer(file));
  if (!container) return 'unreadable';
  const anchors = async (): Promise<{ anchors: []; lists: false }> => ({ anchors: [], lists: false });
  const read = await readCredentials(library, file, container, { anchors });
  if (!read?.report) return read?.credentials.state === 'invalid' ? 'edited' : 'unsigned';
  const asset = { type: MIME_TYPES[container.format], file };
  const binding = await bindingOf(library, asset, read.report, seal).catch((): Binding => 'damaged');
  return binding ? PROBLEM_BY_BINDING[binding] : 'unsigned';
}
