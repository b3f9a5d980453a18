/** ECDSA P-256 with SHA-256 (FIPS 186-5), in a 64-byte form from which the public key is recovered (SEC 1, 4.1.6). */
import { p256 } from '@noble/curves/nist.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { concatBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import { spkiOf, type PrivateKey, type PublicKey } from '../trust/keys/key.ts';
import { KEY_ID } from './statement.ts';

export const SIGNATURE_BYTES = 64;

/** Starts with a byte that UTF-8 never holds, so no signed caption of the paper's kind can pass for a seal. */
const DOMAIN = concatBytes(Uint8Array.of(0xff), utf8ToBytes('metaseal seal\0'));
/** A low s leaves its top bit free for the recovery bit. */
const [S_OFFSET, RECOVERY_BIT] = [32, 0x80];

/** The first bytes of the key's fingerprint. Some key fits any signature; only the signer's fits this too. */
export function keyIdOf(publicKey: PublicKey): Uint8Array {
  return sha256(spkiOf(publicKey)).slice(0, KEY_ID.length);
}

export function signStatement(statement: Uint8Array, privateKey: PrivateKey): Uint8Array {
  const recovered = p256.sign(concatBytes(DOMAIN, statement), privateKey, { format: 'recovered', lowS: true });
  const signature = recovered.slice(1);
  signature[S_OFFSET] |= recovered[0] * RECOVERY_BIT;
  return signature;
}

/** r and s alone, as IEEE P1363 has them. */
export function plainSignature(signature: Uint8Array): Uint8Array {
  const plain = Uint8Array.from(signature);
  plain[S_OFFSET] &= ~RECOVERY_BIT;
  return plain;
}

/** The one key under which the signature holds, or `undefined` if it is out of range or malleated. */
export function recoverKey(statement: Uint8Array, signature: Uint8Array): PublicKey | undefined {
  try {
    const parsed = p256.Signature.fromBytes(plainSignature(signature), 'compact');
    if (parsed.hasHighS()) return undefined;
    const recovery = signature[S_OFFSET] & RECOVERY_BIT ? 1 : 0;
    return parsed
      .addRecoveryBit(recovery)
      .recoverPublicKey(sha256(concatBytes(DOMAIN, statement)))
      .toBytes(false);
  } catch {
    return undefined;
  }
}

/** Every key under which a DER signature of `message` holds. High s is accepted, as the paper's signer writes it. */
export function keysThatFit(message: Uint8Array, der: Uint8Array): PublicKey[] {
  return [0, 1].flatMap((recovery) => {
    try {
      return [
        p256.Signature.fromBytes(der, 'der').addRecoveryBit(recovery).recoverPublicKey(sha256(message)).toBytes(false),
      ];
    } catch {
      return [];
    }
  });
}
