/** Seals the demo's photos, prints their verdicts, serves the feed, and opens a browser on it with the extension. */
import { bytesToHex } from '@noble/hashes/utils.js';
import { once } from 'node:events';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join, resolve } from 'node:path';
import { messageOf } from '../src/errors.ts';
import { decodePicture } from '../src/node/library.ts';
import { originalFinder } from '../src/node/originals.ts';
import { nodeRuntime } from '../src/node/runtime.ts';
import { describeLead } from '../src/pipeline/credentials/wording.ts';
import { compareWithOriginals } from '../src/pipeline/original/compare.ts';
import { inspectOriginal } from '../src/pipeline/original/publish.ts';
import type { Examination } from '../src/pipeline/verdict/finding.ts';
import { judge } from '../src/pipeline/verdict/verdict.ts';
import { describeVerdict } from '../src/pipeline/verdict/wording.ts';
import { examineFile } from '../src/pipeline/verify.ts';
import { generateKeyPair } from '../src/trust/keys/key.ts';
import { publicKeyPem } from '../src/trust/keys/write.ts';
import type { KnownSigner } from '../src/trust/known-signer.ts';
import { writeTrustList } from '../src/trust/list.ts';
import { openDemo } from './demo-browser.ts';
import { feedPage, makePosts } from './demo-feed.ts';

const OUTPUT = resolve(process.env.METASEAL_OUT_DIR ?? '.output');
const EXTENSION = join(OUTPUT, 'chrome-mv3');
const FOLDER = join(OUTPUT, 'demo');

const hasDisplay = process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
const onlyServe = process.argv.includes('--serve');

console.log('Sealing sample photos with a new key…\n');
const runtime = nodeRuntime();
const { privateKey, publicKey } = generateKeyPair();
const signer: KnownSigner = {
  publicKey: bytesToHex(publicKey),
  trust: 'trusted',
  name: 'Demo newsroom',
  origin: 'the demo',
};
const posts = await makePosts(runtime, privateKey);
const files = new Map<string, string | Uint8Array>([
  ['index.html', feedPage(posts)],
  ['public.pem', publicKeyPem(publicKey)],
  ...posts.map(({ file, bytes }) => [file, bytes] as const),
]);
for (const { original } of posts) {
  if (original) files.set((await inspectOriginal(runtime, original)).name, original);
}
const server = await serve();
const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
signer.originals = url;
files.set('metaseal.json', writeTrustList([signer]));
await rm(FOLDER, { recursive: true, force: true });
await mkdir(FOLDER, { recursive: true });
for (const [name, content] of files) await writeFile(join(FOLDER, name), content);

function report(name: string, examination: Examination): void {
  const verdict = judge(examination.finding, [signer]);
  const { headline } = describeLead(describeVerdict(verdict), verdict, examination);
  console.log(`  ${name.padEnd(22)}${verdict.status.padEnd(16)}${headline}`);
}

const published = await originalFinder([], [signer]);
for (const { file, bytes, original } of posts) {
  const examination = await examineFile(runtime, bytes);
  report(file, examination);
  if (!original) continue;
  const compared = await compareWithOriginals(runtime, examination, () => decodePicture(bytes), published);
  report('  with its original', compared.examination);
}

const opened =
  hasDisplay &&
  !onlyServe &&
  (await openBrowser().catch((error: unknown) => console.error(`\nNo browser could be opened: ${messageOf(error)}`)));
if (!opened) {
  console.log(`
To see these verdicts in Chrome, Edge or Chromium:
  1. Open chrome://extensions, turn on Developer mode, choose "Load unpacked" and pick
     ${EXTENSION}
  2. In metaseal's settings, import the demo's signer:
     ${join(FOLDER, onlyServe ? 'metaseal.json' : 'public.pem')}
  3. ${onlyServe ? `Open ${url} and right-click a picture. Ctrl-C stops the feed.` : `Drop a picture from ${FOLDER} on the popup,\n     or run "npm run demo -- --serve" to keep a feed running.`}`);
}
if (!onlyServe) process.exit(0);

async function serve(): Promise<Server> {
  const server = createServer((request, response) => {
    const name = request.url?.slice(1) || 'index.html';
    const type = name.endsWith('.jpg') ? 'image/jpeg' : name.endsWith('.html') ? 'text/html' : 'text/plain';
    response.writeHead(files.has(name) ? 200 : 404, { 'content-type': type }).end(files.get(name));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}

/** Resolves when the browser is closed. */
async function openBrowser(): Promise<true> {
  const browser = await openDemo({ extension: EXTENSION, profile: join(FOLDER, 'profile'), signer, url });
  console.log(`\nThe feed is at ${url}. Right-click a picture there. Close the browser to finish.`);
  await new Promise((resolve) => browser.once('disconnected', resolve));
  return true;
}
