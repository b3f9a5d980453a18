/** The demo's picture with Content Credentials: a drawing, signed as an image generator would sign its work. */
import sharp from 'sharp';
import { selfMadeChain } from '../src/provenance/c2pa/certificate.ts';
import type { C2paLibrary } from '../src/provenance/c2pa/library.ts';
import { signManifest } from '../src/provenance/c2pa/write.ts';
import { AI_SOURCE_TYPES } from '../src/provenance/source-type.ts';
import { generateKeyPair } from '../src/trust/keys/key.ts';

const GENERATOR = 'Demo image generator';
const DRAWING = `<svg xmlns="http://www.w3.org/2000/svg" width="900" height="560">
  <linearGradient id="dusk" x2="0" y2="1"><stop stop-color="#2b2a6b"/><stop offset=".7" stop-color="#f09a6b"/></linearGradient>
  <rect width="900" height="560" fill="url(#dusk)"/>
  <circle cx="620" cy="250" r="110" fill="#ffe3a8"/><circle cx="210" cy="120" r="34" fill="#cfd3ff"/>
  <path d="M0 400 150 250l130 120 110-70 190 130 150-90 170 90v130H0z" fill="#5b3a70"/>
  <path d="M0 470q200-90 430-10t470-20v120H0z" fill="#261c45"/>
</svg>`;

export async function generatedPicture(library: C2paLibrary): Promise<Uint8Array> {
  const file = await sharp(Buffer.from(DRAWING)).jpeg({ quality: 90 }).toBuffer();
  const created = {
    action: 'c2pa.created',
    softwareAgent: { name: GENERATOR },
    digitalSourceType: AI_SOURCE_TYPES.made,
  };
  const definition = {
    claim_generator_info: [{ name: GENERATOR }],
    assertions: [{ label: 'c2pa.actions.v2', data: { actions: [created] }, created: true }],
  };
  const { privateKey } = generateKeyPair();
  const signer = { privateKey, chain: selfMadeChain(privateKey, { name: GENERATOR }) };
  return signManifest(library, { type: 'image/jpeg', file }, definition, signer);
}
