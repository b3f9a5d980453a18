import { createHash } from 'node:crypto';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { nodeCodec } from '../../../src/node/codec.ts';
import { latin1, packet, rewrite, smallPhoto, withSegments } from '../../support/rewrite.ts';

const [STANDARD, EXTENSION] = ['http://ns.adobe.com/xap/1.0/\0', 'http://ns.adobe.com/xmp/extension/\0'];
const LICENCE = 'xmpRights:WebStatement="https://example.org/licence"';
const LABEL = '<Iptc4xmpExt:DigitalSourceType>trainedAlgorithmicMedia</Iptc4xmpExt:DigitalSourceType>';
const HISTORY = `<photoshop:History>${'é step; '.repeat(20_000)}</photoshop:History>`;
const guidOf = (bytes: Buffer) => createHash('md5').update(bytes).digest('hex').toUpperCase();

/** Reads both parts as the specification says to. */
function partsOf(jpeg: Buffer) {
  let [standard, extended] = ['', Buffer.alloc(0)];
  for (let at = 2; jpeg[at + 1] !== 0xdb; at += 2 + jpeg.readUInt16BE(at + 2)) {
    const body = jpeg.subarray(at + 4, at + 2 + jpeg.readUInt16BE(at + 2));
    if (body.indexOf(STANDARD) === 0) standard = String(body.subarray(STANDARD.length));
    if (body.indexOf(EXTENSION) !== 0) continue;
    if (extended.length === 0) extended = Buffer.alloc(body.readUInt32BE(67));
    body.copy(extended, body.readUInt32BE(71), 75);
  }
  expect(standard).toContain(`HasExtendedXMP="${guidOf(extended)}"`);
  return { standard, extended: String(extended) };
}

/** The portions stand in reverse order, which the specification allows. */
async function extendedJpeg(dropped = -1) {
  const extended = Buffer.from(packet('', LABEL + HISTORY));
  const portions = [2, 1, 0]
    .filter((index) => index !== dropped)
    .map((index): [number, Buffer] => {
      const numbers = Buffer.from(Uint32Array.of(extended.length, 65_000 * index).buffer).swap32();
      return [
        0xe1,
        Buffer.concat([
          latin1(EXTENSION + guidOf(extended)),
          numbers,
          extended.subarray(65_000 * index, 65_000 * (index + 1)),
        ]),
      ];
    });
  const standard = packet(`${LICENCE} xmpNote:HasExtendedXMP="${guidOf(extended)}"`);
  return withSegments(await smallPhoto().jpeg().toBuffer(), [0xe1, latin1(STANDARD + standard)], ...portions);
}

describe('a large packet', () => {
  test.each([
    ['Extended XMP', extendedJpeg],
    [
      'a PNG',
      () =>
        smallPhoto()
          .withXmp(packet(LICENCE, HISTORY + LABEL))
          .png()
          .toBuffer(),
    ],
  ])('from %s is split for a JPEG, with the licence and the label where every reader looks', async (_, make) => {
    const { bytes, warnings } = await rewrite(await make(), 'jpeg');
    const { standard, extended } = partsOf(bytes);
    expect([LICENCE, LABEL, 'xmlns:xmpRights='].filter((text) => !standard.includes(text))).toEqual([]);
    expect([HISTORY, 'xmlns:photoshop='].filter((text) => !extended.includes(text))).toEqual([]);
    expect(warnings).toEqual([]);
  });

  test.each(['png', 'webp', 'avif'] as const)('is one packet in %s', async (format) => {
    const xmp = String((await rewrite(await extendedJpeg(), format)).metadata.xmp);
    expect([LICENCE, LABEL, HISTORY, 'HasExtendedXMP'].map((text) => xmp.includes(text))).toEqual([
      true,
      true,
      true,
      false,
    ]);
  });

  test('that lacks a portion is reported', async () => {
    const { notKept, metadata } = await rewrite(await extendedJpeg(1));
    expect(notKept).toContain('Extended XMP');
    expect(String(metadata.xmp)).toContain(LICENCE);
  });
});

describe('regions', () => {
  /** A white patch from (12, 8) to (36, 16) on a stored picture of 96x64, in each schema. */
  const regions = `<mwg-rs:Regions rdf:parseType="Resource"><mwg-rs:AppliedToDimensions stDim:w="96" stDim:h="64" stDim:unit="pixel"/>
<mwg-rs:RegionList><rdf:Bag><rdf:li><rdf:Description mwg-rs:Name="Ana"><mwg-rs:Area stArea:x="0.25" stArea:y="0.1875" stArea:w="0.25">
<stArea:h>0.125</stArea:h></mwg-rs:Area></rdf:Description></rdf:li></rdf:Bag></mwg-rs:RegionList></mwg-rs:Regions>
<MP:RegionInfo><MPRI:Regions><rdf:Bag><rdf:li MPReg:Rectangle="0.125, 0.125, 0.25, 0.125"/></rdf:Bag></MPRI:Regions></MP:RegionInfo>
<Iptc4xmpExt:RegionBoundary Iptc4xmpExt:rbUnit="pixel" Iptc4xmpExt:rbX="12" Iptc4xmpExt:rbY="8" Iptc4xmpExt:rbW="24" Iptc4xmpExt:rbH="8"/>`;
  const make = (orientation: number, format: 'jpeg' | 'avif') =>
    sharp({ create: { width: 24, height: 8, channels: 3, background: 'white' } })
      .extend({ left: 12, top: 8, right: 60, bottom: 48, background: 'black' })
      .withMetadata({ orientation })
      .withXmp(packet('', regions))
      .toFormat(format, { quality: 95, effort: 0 })
      .toBuffer();

  test.each([...[1, 2, 3, 4, 5, 6, 7, 8].flatMap((turn) => [[turn, 'jpeg'] as const, [turn, 'avif'] as const])])(
    'lie on the same pixels after orientation %i in %s',
    async (orientation, format) => {
      const { bytes, metadata } = await rewrite(await make(orientation, format), 'png');
      const { width, height, data } = (await nodeCodec.decode(bytes)).pixels;
      const white = Array.from({ length: width * height }, (_, at) => at).filter((at) => data[4 * at] > 128);
      const [left, top] = [white[0] % width, Math.floor(white[0] / width)];
      const [w, h] = [(white.at(-1)! % width) + 1 - left, Math.floor(white.at(-1)! / width) + 1 - top];

      const numbers = (...names: string[]) =>
        names.flatMap((name) =>
          new RegExp(`${name}(?:="|>)([^"<]+)`).exec(String(metadata.xmp))![1].split(',').map(Number),
        );
      expect(numbers('stDim:w', 'stDim:h')).toEqual([width, height]);
      expect(numbers('stArea:x', 'stArea:y', 'stArea:w', 'stArea:h')).toEqual([
        (left + w / 2) / width,
        (top + h / 2) / height,
        w / width,
        h / height,
      ]);
      expect(numbers('MPReg:Rectangle')).toEqual([left / width, top / height, w / width, h / height]);
      expect(numbers('rbX', 'rbY', 'rbW', 'rbH')).toEqual([left, top, w, h]);
    },
  );
});
