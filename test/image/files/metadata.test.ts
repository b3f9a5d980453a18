import exifr from 'exifr';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import type { OutputFormat } from '../../../src/image/files/codec.ts';
import { readContainer } from '../../../src/image/files/containers/read.ts';
import { lossWarnings } from '../../../src/image/files/losses.ts';
import { readCredits } from '../../../src/image/files/metadata/credits.ts';
import { nodeCodec } from '../../../src/node/codec.ts';
import { pngWith } from '../../support/encodings.ts';
import { readPhoto } from '../../support/photos.ts';

const XMP = `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about="" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:photoshop="http://ns.adobe.com/photoshop/1.0/"
 photoshop:Credit="Agência &amp; Filhos" photoshop:City="Lisboa" dcterms:provenance="self#jumbf=/c2pa" tiff:Orientation="6">
<dc:description><rdf:Alt><rdf:li xml:lang="x-default">Café &#x2615;</rdf:li></rdf:Alt></dc:description>
<xmp:Thumbnails><rdf:Alt><rdf:li>stale</rdf:li></rdf:Alt></xmp:Thumbnails>
</rdf:Description></rdf:RDF></x:xmpmeta>`;
const EXIF = { Artist: 'A. Photographer', Copyright: 'All rights reserved', Model: 'Camera One' };

const photo = () => sharp(readPhoto('cat')).resize(120);
const latin1 = (text: string) => Buffer.from(text, 'latin1');

async function jpegWith(marker: number, body: Buffer) {
  const jpeg = await photo().jpeg().toBuffer();
  const header = Buffer.from([0xff, marker, (body.length + 2) >> 8, (body.length + 2) & 255]);
  return Buffer.concat([jpeg.subarray(0, 2), header, body, jpeg.subarray(2)]);
}

/** Credit, copyright and caption as IPTC in Latin-1, after a Photoshop thumbnail. */
function newsroomJpeg() {
  const record = (field: number, text: string) => `\x1c\x02${String.fromCharCode(field, 0, text.length)}${text}`;
  const iptc = record(110, 'Wire <Desk>') + record(116, '\xa9 2024 Wire') + record(120, 'A cat');
  const resources = `8BIM\x04\x0c\0\0\0\0\0\x05stale\x008BIM\x04\x04\0\0\0\0\0${String.fromCharCode(iptc.length)}${iptc}`;
  return jpegWith(0xed, latin1(`Photoshop 3.0\0${resources}`));
}

async function rewrite(source: Uint8Array, format: OutputFormat) {
  const original = await nodeCodec.decode(source);
  const bytes = Buffer.from(await nodeCodec.write(source, original, original.pixels, format));
  const warnings = lossWarnings(original, await nodeCodec.decode(bytes)).map(({ code }) => code);
  return { bytes, warnings, description: original.info.description, metadata: await sharp(bytes).metadata() };
}

describe('metadata', () => {
  const formats = ['jpeg', 'png', 'webp', 'avif'] as const;

  test.each(formats.flatMap((from) => formats.map((to) => [from, to] as const)))(
    'is kept from %s to %s',
    async (from, to) => {
      const source = await photo().withExif({ IFD0: EXIF }).withXmp(XMP).toFormat(from).toBuffer();
      const { metadata, description } = await rewrite(source, to);
      expect(description).toBe('Café ☕');
      expect(await exifr.parse(metadata.exif!.subarray(metadata.exif!.indexOf('II*')))).toMatchObject(EXIF);
      expect(String(metadata.xmp)).toContain('photoshop:Credit="Agência &amp; Filhos" photoshop:City="Lisboa"');
      expect(String(metadata.xmp)).not.toMatch(/stale|provenance|Orientation/);
    },
  );

  test("keeps a JPEG's IPTC fields, but not Photoshop's thumbnail", async () => {
    const { bytes, description } = await rewrite(await newsroomJpeg(), 'jpeg');
    expect(description).toBe('A cat');
    expect(await exifr.parse(bytes, { iptc: true })).toMatchObject({
      Credit: 'Wire <Desk>',
      CopyrightNotice: '© 2024 Wire',
    });
    expect(bytes.includes('stale')).toBe(false);
  });

  test.each(['png', 'webp', 'avif', 'gif'] as const)('moves IPTC credits into XMP for %s', async (format) => {
    const { bytes } = await rewrite(await newsroomJpeg(), format);
    expect(bytes.includes('<photoshop:Credit>Wire &#60;Desk&#62;</photoshop:Credit>')).toBe(true);
    expect(readCredits(readContainer(bytes).metadata)).toEqual({
      credit: 'Wire <Desk>',
      copyright: '© 2024 Wire',
      description: 'A cat',
    });
  });

  test("keeps a PNG's text, as XMP where it must", async () => {
    const source = await pngWith('tEXt', latin1('Copyright\0\xa9 Someone'));
    expect((await rewrite(source, 'png')).metadata.comments).toEqual([{ keyword: 'Copyright', text: '© Someone' }]);
    const { rights } = await exifr.parse((await rewrite(source, 'jpeg')).bytes, { xmp: true });
    expect(rights.value).toBe('© Someone');
  });

  test.each(['jpeg', 'png'] as const)('bakes the orientation in and keeps the density, in %s', async (format) => {
    const source = await photo().withMetadata({ orientation: 6, density: 300 }).toFormat(format).toBuffer();
    expect((await rewrite(source, format)).metadata).toMatchObject({
      width: 80,
      height: 120,
      orientation: 1,
      density: 300,
    });
  });

  test('drops the EXIF thumbnail, which shows the unsealed picture', async () => {
    const thumbnail = await photo().resize(16).jpeg().toBuffer();
    const entry = (tag: number, value: number) => Buffer.from(new Uint32Array([0x40000 | tag, 1, value]).buffer);
    const [header, noEntries] = [latin1('Exif\0\0II*\0\x08\0\0\0'), latin1('\0\0\x0e\0\0\0')];
    const directory = [latin1('\x02\0'), entry(0x201, 44), entry(0x202, thumbnail.length), Buffer.alloc(4)];
    const source = await jpegWith(0xe1, Buffer.concat([header, noEntries, ...directory, thumbnail]));
    expect(await exifr.thumbnail(source)).toHaveLength(thumbnail.length);
    const { bytes } = await rewrite(source, 'jpeg');
    expect(await exifr.thumbnail(bytes)).toBeUndefined();
    expect(bytes.includes(thumbnail)).toBe(false);
  });

  test('does not take what a camera writes for a description', async () => {
    const described = async (ImageDescription: string) =>
      (await nodeCodec.decode(await photo().withExif({ IFD0: { ImageDescription } }).toBuffer())).info.description;
    expect(await described('OLYMPUS DIGITAL CAMERA   ')).toBeUndefined();
    expect(await described('A cat at a window')).toBe('A cat at a window');
  });

  test.each([
    ['JPEG', () => jpegWith(0xeb, latin1('JP\0\x01\0\0\0\x01\0\0\0\x26jumb\0\0\0\x1ejumdc2pa\0\x11\0\x10'))],
    ['PNG', () => pngWith('caBX', latin1('jumdc2pa'))],
  ])("leaves no void copy of a %s's Content Credentials, whose fate is reported elsewhere", async (_name, make) => {
    const { bytes, warnings } = await rewrite(await make(), 'png');
    expect(warnings).toEqual([]);
    expect(bytes.includes('c2pa')).toBe(false);
  });

  test('warns about a gain map that is left out', async () => {
    const source = await jpegWith(0xe2, latin1('urn:iso:std:iso:ts:21496:-1\0\0\0\0\0'));
    expect((await rewrite(source, 'jpeg')).warnings).toEqual(['gain-map-lost']);
  });
});
