import exifr from 'exifr';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { pngWith, readEncoding } from '../../support/encodings.ts';
import { latin1, packet, rewrite, smallPhoto, withSegments } from '../../support/rewrite.ts';

const jpeg = await smallPhoto().jpeg().toBuffer();
const VIDEO = latin1(`\0\0\0\x18ftypmp42\0\0\0\0isommp42\0\0\x01\x08mdat${'\xff\xd9\xff\xc0'.repeat(64)}`);

describe('a block that nobody knows', () => {
  const inWebp = async () => {
    const file = Buffer.concat([
      await smallPhoto().withXmp(packet('')).webp().toBuffer(),
      latin1('ACME\x06\0\0\0secret'),
    ]);
    file.writeUInt32LE(file.length - 8, 4);
    return file;
  };

  test.each([
    ['jpeg', 'APP9 segment "ACME"', async () => withSegments(jpeg, [0xe9, latin1('ACME\0secret')])],
    ['jpeg', 'data after the picture', async () => Buffer.concat([jpeg, latin1('secret')])],
    [
      'jpeg',
      "Photoshop's paths",
      async () => withSegments(jpeg, [0xed, latin1('Photoshop 3.0\x008BIM\x07\xd0\0\0\0\0\0\x06secret')]),
    ],
    ['png', 'chunk "acMe"', () => pngWith('acMe', latin1('secret'))],
    ['png', 'text "parameters"', () => pngWith('tEXt', latin1('parameters\0secret'))],
    ['webp', 'chunk "ACME"', inWebp],
  ] as const)('is kept in its own format, %s, and named as the %s in another', async (format, name, make) => {
    const [same, other] = [
      await rewrite(await make(), format),
      await rewrite(await make(), format === 'png' ? 'jpeg' : 'png'),
    ];
    expect([same.bytes.includes('secret'), same.warnings]).toEqual([true, []]);
    expect(other.notKept).toContain(name);
  });

  const appended = async (format: 'avif' | 'gif' | 'png', text: string) =>
    Buffer.concat([await smallPhoto().toFormat(format).toBuffer(), latin1(text)]);

  test.each([
    ['chunk "acME"', () => pngWith('acME', latin1('depends on the pixels'))],
    ['box "acme"', () => appended('avif', '\0\0\0\x0cacme1234')],
    ["motion photo's video", () => appended('avif', '\0\0\0\x0cmpvd1234')],
    ['data after the picture', () => appended('avif', 'a trailer of some maker')],
    ['data after the picture', () => appended('png', 'a trailer')],
    ['data after the picture', () => appended('gif', 'a trailer')],
    ['further pictures', async () => Buffer.concat([jpeg, jpeg])],
    ['EXIF', async () => withSegments(jpeg, [0xe1, latin1('Exif\0\0II*\0\xff\xff\0\0')])],
  ])('is named as the %s where it cannot be kept', async (name, make) => {
    expect((await rewrite(await make())).notKept).toContain(name);
  });

  test('cannot steer a terminal by its name', async () => {
    const { notKept } = await rewrite(await pngWith('tEXt', latin1('\x1b[2J\0text')), 'jpeg');
    expect(notKept).toContain('<U+001B>[2J');
  });

  test('IPTC is read from a PNG as ExifTool writes it', async () => {
    const hex = latin1('8BIM\x04\x04\0\0\0\0\0\x08\x1c\x02\x78\0\x03Cup').toString('hex');
    const source = await pngWith('tEXt', latin1(`Raw profile type iptc\0\nIPTC profile\n      20\n${hex}\n`));
    expect((await rewrite(source)).written.info.description).toBe('Cup');
  });

  test('IPTC keywords stay in a PNG, and are missed in a WebP', async () => {
    const source = withSegments(jpeg, [
      0xed,
      latin1('Photoshop 3.0\x008BIM\x04\x04\0\0\0\0\0\x08\x1c\x02\x19\0\x03cup'),
    ]);
    const { bytes, warnings } = await rewrite(source, 'png');
    expect([bytes.includes(latin1('\x1c\x02\x19\0\x03cup').toString('hex')), warnings]).toEqual([true, []]);
    expect((await rewrite(source, 'webp')).notKept).toContain('IPTC');
  });
});

describe('a motion photo', () => {
  const item = (semantic: string, length: number) =>
    `<rdf:li rdf:parseType="Resource"><Container:Item Item:Semantic="${semantic}" Item:Length="${length}" Item:Padding="0"/></rdf:li>`;
  const items = item('Primary', 0) + item('GainMap', jpeg.length) + item('MotionPhoto', VIDEO.length);
  const xmp = packet(
    'GCamera:MotionPhoto="1" hdrgm:Version="1.0"',
    `<Container:Directory><rdf:Seq>${items}</rdf:Seq></Container:Directory>`,
  );
  const make = async () => Buffer.concat([await smallPhoto().withXmp(xmp).jpeg().toBuffer(), jpeg, VIDEO]);

  test('keeps its video where its XMP says, without the gain map before it', async () => {
    const { bytes, metadata, warnings } = await rewrite(await make());
    expect(bytes.subarray(-VIDEO.length - 2)).toEqual(Buffer.concat([latin1('\xff\xd9'), VIDEO]));
    expect(String(metadata.xmp)).toContain(
      `<rdf:Seq>${item('Primary', 0)}${item('MotionPhoto', VIDEO.length)}</rdf:Seq>`,
    );
    expect(String(metadata.xmp)).toContain('GCamera:MotionPhoto="1"');
    expect(warnings).toEqual(['gain-map-lost']);
  });

  test.each([
    ['png', false],
    ['jpeg', true],
  ] as const)(
    'says that its video is lost in %s (location stripped: %s), and no longer claims one',
    async (format, stripLocation) => {
      const { bytes, notKept } = await rewrite(await make(), format, { stripLocation });
      expect(notKept).toContain("the motion photo's video");
      expect([bytes.includes('ftyp'), bytes.includes('MotionPhoto')]).toEqual([false, false]);
    },
  );
});

describe("a WebP's orientation", () => {
  const make = () => smallPhoto().withMetadata({ orientation: 6 }).webp().toBuffer();

  test('stays with its unturned pixels', async () => {
    expect(await rewrite(await make())).toMatchObject({ metadata: { orientation: 6, width: 96 }, warnings: [] });
  });

  test('is said to be lost in another format', async () => {
    expect((await rewrite(await make(), 'jpeg')).warnings).toEqual(['orientation-lost']);
  });
});

describe('a location', () => {
  const FORMATS = ['jpeg', 'png', 'webp', 'avif'] as const;
  const position = {
    GPSLatitudeRef: 'N',
    GPSLatitude: '38/1 42/1 987654/100000',
    GPSLongitudeRef: 'W',
    GPSLongitude: '9/1 8/1 22/1',
  };
  const xmp = packet(
    'exif:GPSLatitude="38,42.5N" drone-dji:GpsLongtitude="-9.13" photoshop:City="Lisboa" photoshop:Credit="Wire"',
    '<Iptc4xmpExt:LocationCreated><rdf:Bag><rdf:li Iptc4xmpExt:Sublocation="Alfama"/></rdf:Bag></Iptc4xmpExt:LocationCreated>',
  );
  const iptc = latin1('Photoshop 3.0\x008BIM\x04\x04\0\0\0\0\0\x12\x1c\x02\x5a\0\x05Porto\x1c\x02\x19\0\x03cup');
  const make = async () =>
    withSegments(
      await smallPhoto()
        .withExif({ IFD0: { Artist: 'A. Photographer' }, IFD3: position })
        .withXmp(xmp)
        .jpeg()
        .toBuffer(),
      [0xed, iptc],
    );
  const tagsOf = ({ exif }: { exif?: Buffer }) => exifr.parse(exif!.subarray(exif!.indexOf('II*')));

  test.each(FORMATS)('is kept in %s, with a warning', async (format) => {
    const { metadata, warnings } = await rewrite(await make(), format);
    expect((await tagsOf(metadata)).latitude).toBeCloseTo(38.7, 1);
    expect(warnings).toContain('location-kept');
  });

  test.each(FORMATS)('is stripped from %s to the last byte, and the credits stay', async (format) => {
    const { bytes, metadata, warnings } = await rewrite(await make(), format, { stripLocation: true });
    const tags = await tagsOf(metadata);
    expect([tags.Artist, Object.keys(tags).filter((tag) => /gps|itude/i.test(tag))]).toEqual(['A. Photographer', []]);
    const traces = [
      Buffer.from(Uint32Array.of(987_654).buffer),
      'GPS',
      '-9.13',
      'Lisboa',
      'Alfama',
      'Porto',
      latin1('Porto').toString('hex'),
    ];
    expect(traces.filter((trace) => bytes.includes(trace))).toEqual([]);
    expect(String(metadata.xmp)).toContain('photoshop:Credit="Wire"');
    expect(warnings).not.toContain('location-kept');
  });

  test('is noticed in XMP alone, but not in a directory of zeros', async () => {
    const zeros = await smallPhoto()
      .withExif({ IFD3: { GPSLatitude: '0/1 0/1 0/1' } })
      .jpeg()
      .toBuffer();
    expect((await rewrite(zeros)).warnings).toEqual([]);
    expect((await rewrite(await smallPhoto().withXmp(xmp).png().toBuffer())).warnings).toEqual(['location-kept']);
  });

  test('is stripped from a HEIC', async () => {
    const stripped = await rewrite(readEncoding('phone.heic'), 'jpeg', { stripLocation: true });
    expect([await exifr.gps(stripped.bytes), stripped.warnings]).toEqual([undefined, []]);
    expect((await sharp(stripped.bytes).metadata()).exif!.includes('A. Photographer')).toBe(true);
  });
});
