/** Reads signers from any file that can name them: PEM, DER, JWK, a JWK set or a trust list. */
import { bytesToHex } from '@noble/hashes/utils.js';
import { MetasealError } from '../errors.ts';
import { decodeText } from '../text/decode.ts';
import { displayText } from '../text/display.ts';
import { isRecord, parseJson } from '../text/json.ts';
import { jwkMembers } from './keys/jwk.ts';
import type { PublicKey } from './keys/key.ts';
import { isDer, isJson, parsePublicKeys } from './keys/parse.ts';
import type { KnownSigner } from './known-signer.ts';
import { isTrustList, readTrustList } from './list.ts';
import { checkListSize, checkSignerCount, tidyName } from './signer.ts';

/** Bare keys come back as trusted. Only a trust list can say otherwise. */
export function parseSigners(input: Uint8Array | string): KnownSigner[] {
  checkListSize(input.length);
  if (isDer(input)) return parsePublicKeys(input).map((key) => trusted(key));
  const text = decodeText(input);
  if (!isJson(text)) {
    checkSignerCount(text.split('-----BEGIN').length - 1);
    return parsePublicKeys(text).map((key) => trusted(key));
  }
  const json = parseJson(text);
  if (isTrustList(json)) return readTrustList(json);
  const members = jwkMembers(json);
  checkSignerCount(members.length);
  if (members.some((member) => isRecord(member) && ('trust' in member || 'revoked' in member))) {
    throw new MetasealError(
      'bad-trust-list',
      'A JWK cannot say that its key is revoked, and would be trusted. Remove such keys, or use a JSON trust list.',
    );
  }
  return parsePublicKeys(text).map((key, index) => {
    const member = members[index];
    return trusted(key, isRecord(member) && typeof member.name === 'string' ? member.name : undefined);
  });
}

/** `parseSigners` with errors that name the file. */
export function parseSignersIn(fileName: string, input: Uint8Array): KnownSigner[] {
  try {
    return parseSigners(input);
  } catch (cause) {
    if (!(cause instanceof MetasealError)) throw cause;
    throw new MetasealError(cause.code, `${displayText(fileName)}: ${cause.message}`, { cause });
  }
}

function trusted(publicKey: PublicKey, name?: string): KnownSigner {
  return { publicKey: bytesToHex(publicKey), trust: 'trusted', name: tidyName(name) };
}
