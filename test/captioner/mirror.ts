/** A loopback mirror of the hub that serves the tiny captioner, and misbehaves on request. */
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const FIXTURE = fileURLToPath(new URL('../fixtures/captioner', import.meta.url));

export const MODEL = 'test/tiny-vit-gpt2';
export const MODEL_FOLDER = join(FIXTURE, 'model');
/** A tiny model of SmolVLM's kind, with a toy sentence model that takes a vessel for a boat. */
export const PROMPTED_FOLDER = join(FIXTURE, 'prompted');
export const COMMIT = 'c0ffee'.padEnd(40, '0');
export const DECODER = 'onnx/decoder_model_merged_quantized.onnx';
export const scenePath = (name: string) => join(FIXTURE, 'pictures', name);
/** Pictures that the model was not trained on, with their captions. */
export const SCENES: Record<string, string> = JSON.parse(readFileSync(scenePath('captions.json'), 'utf8'));

/** `cut`, `hang` and `corrupt` strike one file; the first two, halfway through it. */
export type Fault = 'cut' | 'hang' | 'corrupt' | 'busy';

/** What the hub says of a commit: a SHA-256 for each large file, and git's name for each small one. */
function listing(folder: string) {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((path) => path.includes('.'));
  const siblings = paths.map((rfilename) => {
    const file = readFileSync(join(folder, rfilename));
    return rfilename.endsWith('.onnx')
      ? { rfilename, blobId: COMMIT, lfs: { sha256: createHash('sha256').update(file).digest('hex') } }
      : { rfilename, blobId: createHash('sha1').update(`blob ${file.length}\0`).update(file).digest('hex') };
  });
  return JSON.stringify({ sha: COMMIT, siblings });
}

export async function startMirror(folder = MODEL_FOLDER) {
  const mirror = {
    url: '',
    fault: undefined as Fault | undefined,
    ranges: true,
    lengths: true,
    /** Whether it lists hashes and serves files by commit, as the hub does. Otherwise it knows only `main`. */
    lists: false,
    /** The start of the names under which it serves the folder. */
    serves: 'test/',
    /** The file that a fault strikes. */
    victim: DECODER,
    gets: [] as { path: string; offset: number }[],
    close: () => new Promise((resolve) => server.close(resolve).closeAllConnections()),
  };
  const server = createServer((request, response) => {
    const [, model, revision, path] = request.url!.match(/^\/(.+)\/resolve\/(\w+)\/([\w/]+\.\w+)$/) ?? [];
    if (mirror.fault === 'busy') return response.writeHead(503).end();
    if (mirror.lists && request.url!.startsWith(`/api/models/${mirror.serves}`)) return response.end(listing(folder));
    if (!model?.startsWith(mirror.serves)) return response.writeHead(401).end();
    if ((revision === 'main') === mirror.lists) return response.writeHead(404).end();
    if (!existsSync(join(folder, path))) return response.writeHead(404).end();
    const file = readFileSync(join(folder, path));
    const fault = path === mirror.victim && request.method === 'GET' ? mirror.fault : undefined;
    const range = mirror.ranges ? request.headers.range?.match(/^bytes=(\d+)-$/) : undefined;
    const offset = Number(range?.[1] ?? 0);
    const body = (fault === 'corrupt' ? file.fill(7) : file).subarray(offset);
    if (request.method === 'GET') mirror.gets.push({ path, offset });
    response.writeHead(range ? 206 : 200, {
      etag: '"1"',
      ...(mirror.lengths && { 'content-length': body.length }),
      ...(range && { 'content-range': `bytes ${offset}-${file.length - 1}/${file.length}` }),
    });
    if (fault !== 'cut' && fault !== 'hang') return response.end(body);
    // Ending the socket, unlike destroying it, lets the first half arrive.
    response.write(body.subarray(0, body.length >> 1), () => fault === 'cut' && response.socket?.end());
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  mirror.url = `http://127.0.0.1:${(server.address() as { port: number }).port}`;
  return mirror;
}
