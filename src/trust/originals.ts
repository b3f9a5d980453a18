/**
 * Where a signer says that their originals are: the member `originals` of a trust list. It lies beside `signers`, as
 * the first release refuses a signer with a member that it does not know, and passes over one at the top.
 */
import { isRecord } from '../text/json.ts';
import type { KnownSigner } from './known-signer.ts';
import { fingerprintOf } from './signer.ts';

const MAX_ADDRESS_LENGTH = 2000;
const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

/** Nobody on the way can read or change what is fetched: it is HTTPS, or HTTP on this machine. */
export function isPrivateLine({ protocol, hostname }: URL): boolean {
  return protocol === 'https:' || (protocol === 'http:' && LOOPBACK.test(hostname));
}

/** Undefined unless it is on a private line, with no user, query or fragment. */
export function originalsFolder(address: string): URL | undefined {
  if (!URL.canParse(address)) return undefined;
  const url = new URL(address);
  if (!isPrivateLine(url) || url.username || url.password || url.search || url.hash) return undefined;
  if (!url.pathname.endsWith('/')) url.pathname += '/';
  return url;
}

/**
 * `member` is one address for all signers, or addresses by fingerprint. A faulty one never costs the list its
 * revocations: it is reported when an original is asked for.
 */
export function withAddresses(signers: KnownSigner[], member: unknown): KnownSigner[] {
  if (member === undefined) return signers;
  const entries = isRecord(member) ? Object.entries(member) : [];
  const byFingerprint = new Map(entries.map(([key, address]) => [key.replace(/[\s:]/g, '').toLowerCase(), address]));
  return signers.map((signer) => {
    const address = typeof member === 'string' ? member : byFingerprint.get(fingerprintOf(signer));
    return typeof address === 'string' ? { ...signer, originals: address.slice(0, MAX_ADDRESS_LENGTH) } : signer;
  });
}

/** The member for a list of these signers. Undefined if none has an address. */
export function addressesOf(signers: readonly KnownSigner[]): Record<string, string> | undefined {
  const entries = signers.flatMap((signer) => (signer.originals ? [[fingerprintOf(signer), signer.originals]] : []));
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** For a list that was fetched: addresses may be relative to it, and only a list on this machine may point to it. */
export function relativeTo(list: string, signers: KnownSigner[]): KnownSigner[] {
  const local = LOOPBACK.test(new URL(list).hostname);
  return signers.map(({ originals, ...signer }) => {
    const url = originals !== undefined && URL.canParse(originals, list) ? new URL(originals, list) : undefined;
    return url && (local || !LOOPBACK.test(url.hostname)) ? { ...signer, originals: url.href } : signer;
  });
}
