/** Writes into a signer's trust list where their originals are. */
import { MetasealError } from '../errors.ts';
import { quoteText, safeJson } from '../text/display.ts';
import { parseJson } from '../text/json.ts';
import type { KnownSigner } from './known-signer.ts';
import { isTrustList, readTrustList, writeTrustList } from './list.ts';
import { addressesOf, originalsFolder } from './originals.ts';

/** The list's name in a folder of originals. */
export const LIST_NAME = 'metaseal.json';

/** The address of a folder as its publisher typed it, made whole. */
export function publishedAddress(typed: string): string {
  const folder = originalsFolder(
    /^[a-z][a-z0-9+.-]*:\/\//i.test(typed.trim()) ? typed.trim() : `https://${typed.trim()}`,
  );
  if (folder) return folder.href;
  throw new MetasealError(
    'bad-originals-address',
    `${quoteText(typed)} cannot be the address of a folder of originals. Give an https:// address without "?", "#" or a user name.`,
  );
}

/** The text of a list that holds `signer` and their address. All else in an `earlier` list stays as it is. */
export function announce(signer: KnownSigner, earlier?: string): string {
  const own = writeTrustList([signer]);
  if (earlier === undefined) return own;
  const json = parseJson(earlier);
  if (!isTrustList(json)) {
    throw new MetasealError('bad-trust-list', 'This file is not a trust list, and is left as it is. Name another.');
  }
  const listed = readTrustList(json);
  const added = listed.some(({ publicKey }) => publicKey === signer.publicKey) ? [] : JSON.parse(own).signers;
  const signers = [...(json.signers as unknown[]), ...(added as unknown[])];
  return `${safeJson({ ...json, signers, originals: addressesOf([...listed, signer]) }, 2)}\n`;
}
