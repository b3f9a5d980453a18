/** Pictures sealed at test time with one key, and the edits that the tests make to them. */
import { bytesToHex } from '@noble/hashes/utils.js';
import sharp from 'sharp';
import { keyFingerprint } from '../../../src/trust/keys/key.ts';
import { readPhoto, type PhotoName } from '../../support/photos.ts';
import { sealOnce } from '../../support/sealed.ts';
import { seededKeys } from '../../support/seeded.ts';
import type { Extension } from './extension.ts';

export const KEYS = seededKeys('browser signer');
export const FINGERPRINT = keyFingerprint(KEYS.publicKey);
export const SIGNER = 'Harbour Gazette';

export async function sealPhoto(name: PhotoName, caption = `A photo called ${name}`, keys = KEYS) {
  return (await sealOnce(name, { privateKey: keys.privateKey, caption })).bytes;
}

/** Pastes a square of `share` of the area, centred a third of the way across and half way down. */
export async function withPatch(bytes: Uint8Array, share: number) {
  const { width, height } = await sharp(bytes).metadata();
  const side = Math.round(Math.sqrt(width * height * share));
  const input = await sharp(readPhoto('galaxies')).resize(side, side).png().toBuffer();
  const place = { left: Math.round(width / 3 - side / 2), top: Math.round(height / 2 - side / 2) };
  return sharp(bytes)
    .composite([{ input, ...place }])
    .jpeg({ quality: 92 })
    .toBuffer();
}

export function shrunk(bytes: Uint8Array, width: number) {
  return sharp(bytes).resize(width).jpeg({ quality: 75 }).toBuffer();
}

/** Replaces the user's signers with the test key in this state, or with none. */
export async function setTrust(extension: Extension, trust?: 'trusted' | 'revoked', name = SIGNER) {
  const signers = trust ? [{ publicKey: bytesToHex(KEYS.publicKey), trust, name }] : [];
  const stored = { trust: { version: 1, signers, subscriptions: [] } };
  await (await extension.background()).evaluate((value) => chrome.storage.local.set(value), stored);
}
