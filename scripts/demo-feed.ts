/** The demo's feed: sample photos sealed with a new key, then treated as the web treats them. */
import { readFile } from 'node:fs/promises';
import sharp from 'sharp';
import type { Runtime } from '../src/pipeline/runtime.ts';
import { sealFile } from '../src/pipeline/seal.ts';
import { embed, extract } from '../src/pipeline/steps.ts';
import { generateKeyPair, type PrivateKey } from '../src/trust/keys/key.ts';
import { generatedPicture } from './demo-credentials.ts';

export interface Post {
  file: string;
  story: string;
  credit: string;
  bytes: Uint8Array;
  /** The sealed file that it is a copy of, which the demo's newsroom publishes. */
  original?: Uint8Array;
}

const BANNER = `<svg xmlns="http://www.w3.org/2000/svg" width="230" height="110">
  <rect width="230" height="110" rx="8" fill="#c81e1e"/>
  <path d="M30 55h130m-35-30 45 30-45 30" fill="none" stroke="#fff" stroke-width="14"/>
</svg>`;

/** "2019" in strokes, 2% of the width high, as the fonts of this machine are not known. */
const DATE = `<svg xmlns="http://www.w3.org/2000/svg" width="48" height="16">
  <path d="M2 2h7v6h-7v6h7M14 2h7v12h-7zM27 2v12M39 8h-7v-6h7v12h-7" fill="none" stroke="#7d5a3a" stroke-width="1.6"/>
</svg>`;

export async function makePosts(runtime: Runtime, privateKey: PrivateKey): Promise<Post[]> {
  const photo = (name: string): Promise<Uint8Array> => readFile(`test/fixtures/photos/${name}.jpg`);
  const seal = async (name: string, caption: string, key = privateKey): Promise<Uint8Array> =>
    (await sealFile(runtime, await photo(name), { privateKey: key, caption })).bytes;
  const coffee = await seal('coffee', 'An espresso at Pikolo Espresso Bar');
  const rocket = await seal('rocket', 'DSCOVR on its Falcon 9 at Cape Canaveral');
  const cat = await seal('cat', 'A tabby cat looks past the camera');
  const post = (file: string, story: string, credit: string, bytes: Uint8Array): Post => ({
    file,
    story,
    credit,
    bytes,
  });
  return [
    post('sealed.jpg', 'Sealed, and posted as it was.', 'Rachel Michetti, CC0', coffee),
    post(
      'recompressed.jpg',
      'Sealed, then shrunk and recompressed by a feed.',
      'SpaceX, public domain',
      await sharp(rocket).resize(680).jpeg({ quality: 80 }).toBuffer(),
    ),
    post(
      'edited.jpg',
      'Sealed, then edited.',
      'Stefan van der Walt, CC0',
      await sharp(cat)
        .composite([{ input: Buffer.from(BANNER), left: 40, top: 340 }])
        .jpeg({ quality: 88 })
        .toBuffer(),
    ),
    {
      ...post(
        'redated.jpg',
        'Sealed, then given a small year by a forger who put the seal back. Check it, then choose “Compare with the original”.',
        'Rachel Michetti, CC0',
        await redated(runtime, coffee),
      ),
      original: coffee,
    },
    post(
      'screenshot.jpg',
      'A screenshot of a post with a sealed photo in it.',
      'SpaceX, public domain',
      await screenshotOf(rocket),
    ),
    post(
      'stranger.jpg',
      'Sealed with a key that you do not know.',
      'Lav Varshney, CC0',
      await seal('cameraman', 'A man behind a camera on a tripod', generateKeyPair().privateKey),
    ),
    post(
      'generated.jpg',
      'No seal, but Content Credentials that say AI made it. The demo drew and signed it, so no trust list vouches for it.',
      'Drawn by the demo',
      await generatedPicture(runtime.c2pa),
    ),
    post('unsealed.jpg', 'Never sealed.', 'NASA, public domain', await photo('astronaut')),
  ];
}

/** The weights are public, so anyone can embed a seal again after an edit. */
async function redated({ codec, network }: Runtime, sealed: Uint8Array): Promise<Uint8Array> {
  const pattern = await extract(network, (await codec.decode(sealed)).pixels);
  if (!pattern) throw new Error('The demo’s own seal could not be read.');
  const year = { input: Buffer.from(DATE), left: 300, top: 262 };
  const edited = await codec.decode(await sharp(sealed).resize(680).composite([year]).png().toBuffer());
  const { width, height, data } = await embed(network, edited.pixels, pattern);
  return sharp(data, { raw: { width, height, channels: 4 } })
    .jpeg({ quality: 80 })
    .toBuffer();
}

/** A post as a phone shows it. Its words are bars, as the fonts of this machine are not known. */
async function screenshotOf(photo: Uint8Array): Promise<Uint8Array> {
  const picture = await sharp(photo).resize(820).toBuffer({ resolveWithObject: true });
  const below = 230 + picture.info.height;
  const bar = (x: number, y: number, width: number, fill = '#c9d1d9'): string =>
    `<rect x="${x}" y="${y}" width="${width}" height="18" rx="9" fill="${fill}"/>`;
  const page = `<svg xmlns="http://www.w3.org/2000/svg" width="900" height="${below + 100}">
    <rect width="100%" height="100%" fill="#15202b"/><circle cx="80" cy="70" r="40" fill="#e8a33d"/>
    ${bar(140, 46, 220, '#fff')}${bar(140, 78, 140, '#6b7c8c')}${bar(40, 140, 800)}${bar(40, 178, 520)}
    ${[40, 260, 480, 700].map((x) => bar(x, below + 40, 90, '#6b7c8c')).join('')}
  </svg>`;
  return sharp(Buffer.from(page))
    .composite([{ input: picture.data, left: 40, top: 230 }])
    .jpeg({ quality: 88 })
    .toBuffer();
}

export function feedPage(posts: Post[]): string {
  const articles = posts.map(
    ({ file, story, credit }) =>
      `<article><h2>${story}</h2><img src="${file}" alt="${story}"><p>${credit}</p></article>`,
  );
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>metaseal demo feed</title>
<style>
  :root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif }
  main { max-width: 600px; margin: 32px auto; padding: 0 16px }
  article { margin: 24px 0; border: 1px solid #8885; border-radius: 12px }
  article :is(h2, p) { margin: 12px 16px; font-size: 1rem }
  article p { font-size: .8rem }
  img { display: block; width: 100% }
</style>
<main>
<h1>A small feed</h1>
<p>Right-click a picture and choose <b>Check this picture’s seal</b>. To check them all, open metaseal from the toolbar, or
from the puzzle piece if it is not pinned, and choose <b>Audit this page</b>.</p>
${articles.join('\n')}
</main>`;
}
