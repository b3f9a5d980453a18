/** Files with Content Credentials, signed with the library under made-up certificates. */
import sharp from 'sharp';
import { readContainer } from '../../src/image/files/containers/read.ts';
import { MIME_TYPES } from '../../src/image/files/format.ts';
import { nodeC2pa } from '../../src/node/c2pa.ts';
import { certificatePem, selfMadeChain } from '../../src/provenance/c2pa/certificate.ts';
import { readCredentials, type ReadOptions } from '../../src/provenance/c2pa/read.ts';
import { signManifest } from '../../src/provenance/c2pa/write.ts';
import { photoPath } from './photos.ts';
import { seededKeys } from './seeded.ts';

export const IPTC = 'http://cv.iptc.org/newscodes/digitalsourcetype/';
export const MADE_BY_AI = {
  action: 'c2pa.created',
  softwareAgent: { name: 'Dreamer' },
  digitalSourceType: `${IPTC}trainedAlgorithmicMedia`,
};
export const OPENED = { action: 'c2pa.opened', parameters: { ingredientIds: ['parent'] } };

export function issuer(name: string, until?: string) {
  const { privateKey } = seededKeys(name);
  const chain = selfMadeChain(privateKey, { name, until });
  return { privateKey, chain, root: certificatePem(chain[1]) };
}

export const STUDIO = issuer('Example Studio');

interface Contents {
  by?: { privateKey: Uint8Array; chain: Uint8Array[] };
  actions?: object[];
  assertions?: object[];
  ingredients?: object[];
  generator?: string;
  parent?: Uint8Array;
}

const assetOf = (file: Uint8Array) => ({ type: MIME_TYPES[readContainer(file).format], file });

export async function withManifest(file: Uint8Array, contents: Contents = {}) {
  const { by = STUDIO, parent, assertions = [], ingredients, generator = 'Easel' } = contents;
  const first = parent ? OPENED : { action: 'c2pa.created', digitalSourceType: `${IPTC}digitalCapture` };
  const definition = {
    claim_generator_info: [{ name: generator, version: '2' }],
    ingredients,
    assertions: [
      { label: 'c2pa.actions.v2', data: { actions: contents.actions ?? [first] }, created: true },
      ...assertions,
    ],
  };
  return Buffer.from(
    await signManifest(nodeC2pa, assetOf(file), definition, { ...by, parent: parent && assetOf(parent) }),
  );
}

export function smallPicture(format: 'jpeg' | 'png' | 'webp' | 'avif' | 'gif' = 'jpeg') {
  return sharp(photoPath('cat')).resize(48).toFormat(format, { effort: 1 }).toBuffer();
}

export async function credentialsOf(file: Uint8Array, options?: ReadOptions) {
  return (await readCredentials(nodeC2pa, file, readContainer(file), options))?.credentials;
}

export function jpegSegment(marker: number, body: Uint8Array | string) {
  const bytes = Buffer.from(body);
  return Buffer.concat([Buffer.of(0xff, marker, (bytes.length + 2) >> 8, (bytes.length + 2) & 0xff), bytes]);
}

export function inserted(file: Uint8Array, at: number, bytes: Uint8Array) {
  return Buffer.concat([file.subarray(0, at), bytes, file.subarray(at)]);
}

export function xmpPacket(description: string) {
  return `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">${description}</rdf:RDF></x:xmpmeta>`;
}

/** A JPEG that only names its manifest, and that manifest. */
export async function remotelySigned(jpeg: Uint8Array, url: string, actions: object[] = [MADE_BY_AI]) {
  const xmp = xmpPacket(`<rdf:Description xmlns:dcterms="http://purl.org/dc/terms/" dcterms:provenance="${url}"/>`);
  const file = inserted(jpeg, 2, jpegSegment(0xe1, `http://ns.adobe.com/xap/1.0/\0${xmp}`));
  // The library has no call for a manifest on its own, so one is embedded with the hash of the bare file, and cut out.
  const hash = [...new Uint8Array(await crypto.subtle.digest('SHA-256', file))];
  const binding = { label: 'c2pa.hash.data', data: { alg: 'sha256', hash, pad: [], name: 'file' }, created: true };
  const embedded = await withManifest(file, { actions, assertions: [binding] });
  const start = embedded.indexOf('jumb') - 4;
  return { file, manifest: embedded.subarray(start, start + embedded.readUInt32BE(start)) };
}
