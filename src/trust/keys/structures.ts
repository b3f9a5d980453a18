/** The DER structures of a P-256 key: SPKI (RFC 5480), SEC1 (RFC 5915) and PKCS#8 (RFC 5208). */
import { p256 } from '@noble/curves/nist.js';
import { equalBytes } from '@noble/curves/utils.js';
import * as asn1 from 'asn1js';
import * as der from './der.ts';
import { publicKeyOf, type PrivateKey, type PublicKey } from './key.ts';
import { toPrivateKey, toPublicKey } from './point.ts';
import { certificate, damagedKey, otherCurve, otherKeyType } from './refusals.ts';

export type Structure = 'spki' | 'sec1' | 'pkcs8' | 'encrypted';

const ELLIPTIC_CURVE = '1.2.840.10045.2.1';
const P256 = '1.2.840.10045.3.1.7';
const OTHER_CURVES: Partial<Record<string, string>> = {
  '1.3.132.0.10': 'secp256k1',
  '1.3.132.0.33': 'P-224',
  '1.3.132.0.34': 'P-384',
  '1.3.132.0.35': 'P-521',
  '1.3.36.3.3.2.8.1.1.7': 'brainpoolP256r1',
};
const OTHER_TYPES: Partial<Record<string, string>> = {
  '1.2.840.113549.1.1.1': 'an RSA key',
  '1.2.840.10040.4.1': 'a DSA key',
  '1.3.101.110': 'an X25519 key',
  '1.3.101.112': 'an Ed25519 key',
  '1.3.101.113': 'an Ed448 key',
};

/** Tells the structures apart by their shape, since a DER file has no label and a PEM label can be wrong. */
export function structureOf(encoded: Uint8Array): Structure {
  const [first, second] = der.readSequence(encoded);
  if (first instanceof asn1.Sequence) {
    if (second instanceof asn1.Sequence) throw certificate();
    return second instanceof asn1.OctetString ? 'encrypted' : 'spki';
  }
  if (second instanceof asn1.Integer) throw otherKeyType('an RSA or DSA key');
  return second instanceof asn1.OctetString ? 'sec1' : 'pkcs8';
}

export function readSpki(encoded: Uint8Array): PublicKey {
  const [algorithm, point] = der.readSequence(encoded);
  checkAlgorithm(algorithm);
  return toPublicKey(der.bytes(point));
}

export function readPkcs8(encoded: Uint8Array): PrivateKey {
  const [, algorithm, key] = der.readSequence(encoded);
  checkAlgorithm(algorithm);
  return readSec1(der.bytes(key), true);
}

/** Inside PKCS#8 the curve has been named already, and need not be again. */
export function readSec1(encoded: Uint8Array, curveKnown = false): PrivateKey {
  const [, scalar, ...optional] = der.readSequence(encoded);
  const curve = der.tagged(optional, 0);
  if (curve || !curveKnown) checkCurve(curve);
  const point = der.tagged(optional, 1);
  if (optional.length !== [curve, point].filter(Boolean).length) throw damagedKey('it has a part that no key has');
  return toPrivateKey(der.bytes(scalar), point && der.bytes(point));
}

export function writePkcs8(privateKey: PrivateKey): Uint8Array {
  const point = new asn1.BitString({ valueHex: new Uint8Array(publicKeyOf(privateKey)) });
  const sec1 = der.sequence(
    new asn1.Integer({ value: 1 }),
    der.octets(privateKey),
    new asn1.Constructed({ idBlock: { tagClass: 3, tagNumber: 1 }, value: [point] }),
  );
  const algorithm = der.algorithm(ELLIPTIC_CURVE, new asn1.ObjectIdentifier({ value: P256 }));
  return der.encode(der.sequence(new asn1.Integer({ value: 0 }), algorithm, der.octets(der.encode(sec1))));
}

function checkAlgorithm(algorithm: der.Element): void {
  const [id, curve] = der.members(algorithm);
  const type = der.objectId(id);
  if (type !== ELLIPTIC_CURVE) throw otherKeyType(OTHER_TYPES[type] ?? 'a key of another kind');
  checkCurve(curve);
}

function checkCurve(curve: der.Element | undefined): void {
  if (curve instanceof asn1.Sequence) {
    if (!spellsOutP256(der.members(curve))) throw otherCurve('another curve');
    return;
  }
  const id = der.objectId(curve);
  if (id !== P256) throw otherCurve(OTHER_CURVES[id] ?? 'another curve');
}

/** LibreSSL, the `openssl` of macOS, writes the curve's numbers in place of its name. */
function spellsOutP256([, field, , base, order]: der.Element[]): boolean {
  const { p, n } = p256.Point.CURVE();
  const generator = der.bytes(base);
  return (
    der.integer(der.members(field)[1]) === p &&
    der.integer(order) === n &&
    equalBytes(generator, p256.Point.BASE.toBytes(generator.length === 33))
  );
}
