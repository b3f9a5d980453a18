/** Encrypted PKCS#8 with PBES2 (RFC 8018): PBKDF2 or scrypt (RFC 7914), then AES-CBC. */
import { scryptAsync } from '@noble/hashes/scrypt.js';
import { randomBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import * as asn1 from 'asn1js';
import { MetasealError } from '../../errors.ts';
import type { PrivateKey } from './key.ts';
import { readPkcs8, writePkcs8 } from './structures.ts';
import * as der from './der.ts';

const PBES2 = '1.2.840.113549.1.5.13';
const PBKDF2 = '1.2.840.113549.1.5.12';
const SCRYPT = '1.3.6.1.4.1.11591.4.11';
const HMAC_SHA256 = '1.2.840.113549.2.9';
const AES_256_CBC = '2.16.840.1.101.3.4.1.42';
/** AES-192 is left out because Chromium's WebCrypto lacks it. */
const KEY_BYTES: Partial<Record<string, number>> = { '2.16.840.1.101.3.4.1.2': 16, [AES_256_CBC]: 32 };
const HASHES: Partial<Record<string, string>> = {
  '1.2.840.113549.2.7': 'SHA-1',
  [HMAC_SHA256]: 'SHA-256',
  '1.2.840.113549.2.10': 'SHA-384',
  '1.2.840.113549.2.11': 'SHA-512',
};

/** OWASP's advice for PBKDF2 with SHA-256. */
const ITERATIONS = 600_000;
/** Far above any advice, so that only a damaged file, which would hang the reader, is refused. */
const MAX_ITERATIONS = 20_000_000;
/** N * r * p; at 128 bytes each, this is 512 MiB. */
const MAX_SCRYPT_COST = 2 ** 22;

export async function encryptPkcs8(privateKey: PrivateKey, passphrase: string): Promise<Uint8Array> {
  const iv = new Uint8Array(randomBytes(16));
  const iterations = new asn1.Integer({ value: ITERATIONS });
  const derivation = der.algorithm(
    PBKDF2,
    der.sequence(der.octets(randomBytes(16)), iterations, der.algorithm(HMAC_SHA256, new asn1.Null())),
  );
  const key = await deriveKey(derivation, passphrase, 32);
  const secret = await crypto.subtle.encrypt({ name: 'AES-CBC', iv }, key, new Uint8Array(writePkcs8(privateKey)));
  const scheme = der.algorithm(PBES2, der.sequence(derivation, der.algorithm(AES_256_CBC, der.octets(iv))));
  return der.encode(der.sequence(scheme, der.octets(new Uint8Array(secret))));
}

export async function decryptPkcs8(encoded: Uint8Array, passphrase: string | undefined): Promise<PrivateKey> {
  const [scheme, secret] = der.readSequence(encoded);
  const [schemeId, parameters] = der.members(scheme);
  if (der.objectId(schemeId) !== PBES2) throw unsupported();
  const [derivation, cipher] = der.members(parameters);
  const [cipherId, iv] = der.members(cipher);
  const keyBytes = KEY_BYTES[der.objectId(cipherId)];
  if (!keyBytes) throw unsupported();
  if (passphrase === undefined) {
    throw new MetasealError('passphrase-needed', 'This private key is encrypted. Give its passphrase.');
  }
  const key = await deriveKey(derivation, passphrase, keyBytes);
  const mode = { name: 'AES-CBC', iv: new Uint8Array(der.bytes(iv)) };
  let plain;
  try {
    plain = new Uint8Array(await crypto.subtle.decrypt(mode, key, new Uint8Array(der.bytes(secret))));
    // One wrong passphrase in 256 gives valid padding, so the content has to be checked as well.
    der.readSequence(plain);
  } catch {
    throw new MetasealError('wrong-passphrase', 'That passphrase does not unlock this key. Check it and try again.');
  }
  return readPkcs8(plain);
}

async function deriveKey(derivation: der.Element, passphrase: string, length: number): Promise<CryptoKey> {
  const [id, parameters] = der.members(derivation);
  const derive = { [PBKDF2]: pbkdf2, [SCRYPT]: scrypt }[der.objectId(id)];
  if (!derive) throw unsupported();
  const key = await derive(utf8ToBytes(passphrase), der.members(parameters), length);
  return crypto.subtle.importKey('raw', new Uint8Array(key), 'AES-CBC', false, ['encrypt', 'decrypt']);
}

async function pbkdf2(password: Uint8Array, parameters: der.Element[], length: number): Promise<Uint8Array> {
  const salt = new Uint8Array(der.bytes(parameters[0]));
  const iterations = Number(der.integer(parameters[1]));
  const hmac = parameters.find((element) => element instanceof asn1.Sequence);
  const hash = hmac ? HASHES[der.objectId(der.members(hmac)[0])] : 'SHA-1';
  if (!hash || iterations < 1 || iterations > MAX_ITERATIONS) throw unsupported();
  const material = await crypto.subtle.importKey('raw', new Uint8Array(password), 'PBKDF2', false, ['deriveBits']);
  return new Uint8Array(
    await crypto.subtle.deriveBits({ name: 'PBKDF2', salt, iterations, hash }, material, length * 8),
  );
}

async function scrypt(password: Uint8Array, parameters: der.Element[], dkLen: number): Promise<Uint8Array> {
  const [N, r, p] = [1, 2, 3].map((index) => Number(der.integer(parameters[index])));
  if (Math.min(N, r, p) < 1 || N * r * p > MAX_SCRYPT_COST) throw unsupported();
  return scryptAsync(password, der.bytes(parameters[0]), { N, r, p, dkLen }).catch(() => {
    throw unsupported();
  });
}

function unsupported(): MetasealError {
  return new MetasealError(
    'key-encryption',
    'This private key is encrypted with a cipher or settings that metaseal does not read. Convert it with: openssl pkcs8 -topk8 -v2 aes-256-cbc -in OLD.pem -out NEW.pem',
  );
}
