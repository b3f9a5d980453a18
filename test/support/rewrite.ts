/** Writes a file back through the codec without sealing it, and makes files with blocks of their own. */
import sharp from 'sharp';
import type { OutputFormat, WriteOptions } from '../../src/image/files/codec.ts';
import { lossWarnings } from '../../src/image/files/losses.ts';
import { nodeCodec } from '../../src/node/codec.ts';
import { readEncoding } from './encodings.ts';

export const latin1 = (text: string) => Buffer.from(text, 'latin1');
export const smallPhoto = () => sharp(readEncoding('coffee.png'));

/** `holds` is what every check of the seal answers. */
export async function rewrite(
  source: Uint8Array,
  format?: OutputFormat,
  { holds = true, ...options }: WriteOptions & { holds?: boolean } = {},
) {
  const original = await nodeCodec.decode(source);
  const to = format ?? nodeCodec.outputFormat(original.info);
  const bytes = Buffer.from(await nodeCodec.write(source, original, original.pixels, to, async () => holds, options));
  const written = await nodeCodec.decode(bytes);
  const losses = lossWarnings(original, written);
  return {
    bytes,
    original,
    written,
    warnings: losses.map(({ code }) => code),
    notKept: losses.find(({ code }) => code === 'not-kept')?.message,
    metadata: await sharp(bytes).metadata(),
  };
}

export function withSegments(jpeg: Uint8Array, ...segments: [marker: number, body: Buffer][]) {
  const wrapped = segments.flatMap(([marker, body]) => [
    Buffer.of(0xff, marker, (body.length + 2) >> 8, (body.length + 2) & 255),
    body,
  ]);
  return Buffer.concat([jpeg.subarray(0, 2), ...wrapped, jpeg.subarray(2)]);
}

const NAMESPACES = {
  dc: 'http://purl.org/dc/elements/1.1/',
  exif: 'http://ns.adobe.com/exif/1.0/',
  photoshop: 'http://ns.adobe.com/photoshop/1.0/',
  xmpRights: 'http://ns.adobe.com/xap/1.0/rights/',
  Iptc4xmpExt: 'http://iptc.org/std/Iptc4xmpExt/2008-02-29/',
};

/** An XMP packet with one description. */
export function packet(attributes: string, elements = '') {
  const declared = Object.entries(NAMESPACES).map(([prefix, uri]) => `xmlns:${prefix}="${uri}"`);
  return `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" ${declared.join(' ')}><rdf:Description rdf:about="" ${attributes}>${elements}</rdf:Description></rdf:RDF></x:xmpmeta>`;
}
