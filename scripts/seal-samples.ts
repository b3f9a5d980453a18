/**
 * Seals the welcome page's sample, and makes an edited copy of it.
 * The key is made here and thrown away, so nobody can seal anything else with it.
 *
 *     tsx scripts/seal-samples.ts FOLDER
 */
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import sharp from 'sharp';
import { packagePath } from '../src/node/package.ts';
import { nodeRuntime } from '../src/node/runtime.ts';
import { sealFile } from '../src/pipeline/seal.ts';
import { generateKeyPair } from '../src/trust/keys/key.ts';

/** Darkens the coffee in the cup, which is about 5% of the photo. */
const EDIT = `<svg xmlns="http://www.w3.org/2000/svg" width="900" height="600">
  <filter id="soft"><feGaussianBlur stdDeviation="2"/></filter>
  <ellipse cx="430" cy="215" rx="124" ry="73" fill="#38302c" filter="url(#soft)"/>
</svg>`;

const photo = await readFile(packagePath('test/fixtures/photos/coffee.jpg'));
const { privateKey } = generateKeyPair();
const { bytes: sealed } = await sealFile(nodeRuntime(), photo, {
  privateKey,
  caption: 'An espresso with golden crema',
});
const edited = await sharp(sealed)
  .composite([{ input: Buffer.from(EDIT), blend: 'multiply' }])
  .jpeg({ quality: 90 })
  .toBuffer();

const folder = process.argv[2];
await writeFile(join(folder, 'sealed.jpg'), sealed);
await writeFile(join(folder, 'edited.jpg'), edited);
