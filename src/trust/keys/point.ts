/** Checks that raw numbers are a P-256 key, and brings them to the one form in which keys are compared. */
import { p256 } from '@noble/curves/nist.js';
import { equalBytes } from '@noble/curves/utils.js';
import { publicKeyOf, type PrivateKey, type PublicKey } from './key.ts';
import { damagedKey } from './refusals.ts';

/** From a compressed or uncompressed point. */
export function toPublicKey(point: Uint8Array): PublicKey {
  try {
    return p256.Point.fromBytes(point).toBytes(false);
  } catch {
    throw damagedKey('its public part is not a point on P-256');
  }
}

/**
 * A changed digit in a scalar gives another valid key, whose seals nobody trusts. The public
 * point that most files hold beside it shows such damage.
 */
export function toPrivateKey(scalar: Uint8Array, point?: Uint8Array): PrivateKey {
  const privateKey = fitNumber(scalar);
  if (!p256.utils.isValidSecretKey(privateKey)) throw damagedKey('its secret is out of range');
  if (point && !equalBytes(toPublicKey(point), publicKeyOf(privateKey))) {
    throw damagedKey('its private and public parts do not belong together');
  }
  return privateKey;
}

/** 32 bytes, big-endian. Some writers drop leading zeros, and others add one as a sign. */
export function fitNumber(number: Uint8Array): Uint8Array {
  const digits = number.length === 33 && number[0] === 0 ? number.subarray(1) : number;
  if (digits.length > 32 || digits.length < 28) throw damagedKey('one of its numbers has the wrong length');
  const fitted = new Uint8Array(32);
  fitted.set(digits, 32 - digits.length);
  return fitted;
}
