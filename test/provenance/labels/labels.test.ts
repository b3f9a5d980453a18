import { existsSync, readFileSync } from 'node:fs';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import type { Metadata } from '../../../src/image/files/containers/container.ts';
import { readContainer } from '../../../src/image/files/containers/read.ts';
import { readCredits } from '../../../src/image/files/metadata/credits.ts';
import { readFacts } from '../../../src/provenance/labels/facts.ts';
import { readFields } from '../../../src/provenance/labels/fields.ts';
import { readLabels } from '../../../src/provenance/labels/labels.ts';

const IPTC = 'http://cv.iptc.org/newscodes/digitalsourcetype/';
const SETTINGS = 'a lighthouse\nSteps: 20, Sampler: Euler a, CFG scale: 7, Seed: 1, Size: 512x512';

const labelsOf = async (metadata: Partial<Metadata>) => readLabels(await readFields({ text: new Map(), ...metadata }));
const inText = (fields: Record<string, string>) => labelsOf({ text: new Map(Object.entries(fields)) });

async function exifOf(exif: sharp.Exif) {
  const blank = sharp({ create: { width: 8, height: 8, channels: 3, background: 'grey' } });
  return readContainer(await blank.withExif(exif).jpeg().toBuffer()).metadata;
}

test.each([
  ['AUTOMATIC1111', { parameters: SETTINGS }],
  ['Forge', { parameters: `${SETTINGS}, Version: f2.0.1` }],
  ['Fooocus', { parameters: '{"prompt": "a lighthouse", "version": "Fooocus v2.5.5"}' }],
  ['Fooocus', { parameters: SETTINGS, fooocus_scheme: 'a1111' }],
  ['SwarmUI', { parameters: '{"sui_image_params": {}}' }],
  ['ComfyUI', { prompt: '{"3": {"class_type": "KSampler"}}' }],
  ['InvokeAI', { 'sd-metadata': '{"model": "stable diffusion"}' }],
  ['NovelAI', { Software: 'NovelAI' }],
  ['Midjourney', { Description: 'a lighthouse --v 6 Job ID: 0c3e1f52-8a3e-4b7c-9d41-5e2a7b90c3f8' }],
])('knows the mark of %s', async (generator, fields) => {
  expect(await inText(fields)).toMatchObject([{ kind: 'ai', generator }]);
});

test('reads marks in EXIF', async () => {
  expect(await labelsOf(await exifOf({ IFD2: { UserComment: SETTINGS } }))).toMatchObject([{ kind: 'ai' }]);
  const comfy = await exifOf({ IFD0: { Model: 'prompt:{"3": {"class_type": "KSampler"}}' } });
  expect(await labelsOf(comfy)).toMatchObject([{ generator: 'ComfyUI' }]);
});

test.each([
  [`<d Iptc4xmpExt:DigitalSourceType="${IPTC}trainedAlgorithmicMedia"/>`, 'made'],
  [`<d ns7:DigitalSourceType='${IPTC}compositeWithTrainedAlgorithmicMedia'/>`, 'changed'],
  [`<iptcExt:DigitalSourceType>\n ${IPTC}trainedAlgorithmicMedia\n</iptcExt:DigitalSourceType>`, 'made'],
  [`<e:DigitalSourceType rdf:resource="${IPTC}trainedAlgorithmicMedia"/>`, 'made'],
  [
    `<e:DigitalSourceType><rdf:Bag><rdf:li>digsrctype:compositeSynthetic</rdf:li></rdf:Bag></e:DigitalSourceType>`,
    'changed',
  ],
])('reads the source type in %s', async (xmp, aiRole) => {
  expect(await labelsOf({ xmp })).toMatchObject([{ kind: 'ai', aiRole }]);
});

test('a rendering is labelled, but not as AI', async () => {
  const xmp = `<d e:DigitalSourceType="${IPTC}algorithmicMedia"/>`;
  expect(await labelsOf({ xmp })).toMatchObject([{ kind: 'source', sourceType: 'algorithmicMedia' }]);
});

test('an ordinary photo gets no label, whatever it is about', async () => {
  const about = 'The founder of Midjourney shows Stable Diffusion and NovelAI. Steps: 39, to the top';
  expect(await inText({ Description: about, Comment: about, Software: 'Adobe Photoshop 26', prompt: 'hi' })).toEqual(
    [],
  );
  expect(await inText({ parameters: 'exposure=4', Dream: 'of a walk', workflow: '{"nodes": []}' })).toEqual([]);
  expect(await labelsOf({ xmp: `<d e:DigitalSourceType="${IPTC}digitalCapture"/>` })).toEqual([]);
  expect(await labelsOf({ xmp: `<dc:description>${IPTC}trainedAlgorithmicMedia</dc:description>` })).toEqual([]);
  expect(await labelsOf({ exif: Buffer.from('II*\0\xff\xff\xff\xff'), iptc: Buffer.of(0x1c, 2, 110, 255) })).toEqual(
    [],
  );
});

test('reads the camera, the dates and the place', async () => {
  const metadata = await exifOf({
    IFD0: { Make: 'NIKON CORPORATION', Model: 'NIKON D850', Software: 'Ver.1.10', Artist: 'Picture desk' },
    IFD2: { DateTimeOriginal: '2024:05:03 14:02:11', OffsetTimeOriginal: '+01:00' },
    IFD3: { GPSLatitudeRef: 'N', GPSLatitude: '38/1 42/1 36/1', GPSLongitudeRef: 'W', GPSLongitude: '9/1 9/1 0/1' },
  });
  metadata.xmp = '<d photoshop:City="Lisbon" photoshop:Country="Portugal" xmp:ModifyDate="2024-05-04T09:00:00Z"/>';
  expect(readFacts(await readFields(metadata), readCredits(metadata))).toEqual({
    camera: 'NIKON D850',
    taken: '2024-05-03 14:02:11 +01:00',
    modified: '2024-05-04 09:00:00 Z',
    position: { latitude: 38.71, longitude: -9.15 },
    place: 'Lisbon, Portugal',
    software: 'Ver.1.10',
    creator: 'Picture desk',
  });
});

const SAMPLES = new URL('../../../../shared/formats/ai-labels/', import.meta.url);

describe.skipIf(!existsSync(SAMPLES))('samples from real generators', () => {
  const table = existsSync(SAMPLES) ? readFileSync(new URL('EXPECTED.tsv', SAMPLES), 'utf8') : '';
  const rows = table.split('\n').slice(1).filter(Boolean);

  test.each(rows.map((row) => row.split('\t')))('%s is by %s', async (name, generator) => {
    const { metadata } = readContainer(readFileSync(new URL(name, SAMPLES)));
    expect(await labelsOf(metadata)).toMatchObject([{ kind: 'ai', generator }]);
  });
});
