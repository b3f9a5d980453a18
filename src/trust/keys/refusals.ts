/** Why a key cannot be used, each with its remedy. */
import { MetasealError } from '../../errors.ts';

const MAKE_ONE = 'Make one with "metaseal keygen" or on the sealing page, or ask the signer for theirs.';

export function damagedKey(cause: string): MetasealError {
  return new MetasealError('damaged-key', `This key is damaged: ${cause}. Copy it again, whole, from its source.`);
}

export function notAKey(what: string): MetasealError {
  return new MetasealError(
    'not-a-key',
    `This is ${what}. Choose a key file: PEM (it has a "-----BEGIN" line), DER or JWK.`,
  );
}

export function otherCurve(curve: string): MetasealError {
  return new MetasealError('key-curve', `This key is on ${curve}, but seals need a P-256 key. ${MAKE_ONE}`);
}

export function otherKeyType(what: string): MetasealError {
  return new MetasealError('key-type', `This is ${what}, but seals need a P-256 key in PEM or JWK. ${MAKE_ONE}`);
}

export function certificate(): MetasealError {
  return new MetasealError(
    'key-type',
    'This is a certificate, not a key. Take its public key out with: openssl x509 -pubkey -noout -in FILE',
  );
}

export function publicForPrivate(): MetasealError {
  return new MetasealError(
    'public-key-given',
    'This is a public key, which can only check seals. To seal, use the private key that belongs to it (private.pem).',
  );
}

export function privateForPublic(): MetasealError {
  return new MetasealError(
    'private-key-given',
    'This is a private key: keep it secret. Use the public key that belongs to it (public.pem), or derive that with: openssl pkey -pubout -in FILE',
  );
}
