import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { afterAll, describe, expect, test } from 'vitest';
import { listInputs } from '../../../src/node/cli/inputs.ts';
import { readPaths } from '../../../src/node/cli/path-list.ts';
import { readInput } from '../../../src/node/read-file.ts';
import { writeAtomically } from '../../../src/node/write-file.ts';

const folder = mkdtempSync(join(tmpdir(), 'metaseal-'));
afterAll(() => rmSync(folder, { recursive: true }));
const [spaced, accented, trailing] = ['my photo.jpg', 'café.jpg', 'odd.jpg '].map((name) => join(folder, name));
for (const path of [spaced, accented, trailing]) writeFileSync(path, path);

const all = <T>(items: AsyncIterable<T>) => Readable.from(items).toArray() as Promise<T[]>;
/** The list arrives in pieces of three bytes. */
function listed(list: string | Buffer) {
  const bytes = Buffer.from(list);
  const pieces = Array.from({ length: Math.ceil(bytes.length / 3) }, (_, at) => bytes.subarray(3 * at, 3 * at + 3));
  return all(readPaths(Readable.from(pieces)));
}

describe('a list of paths', () => {
  test.each<[string, string | Buffer]>([
    ['CR line ends', `${spaced}\r${accented}\r`],
    ['mixed line ends and a byte-order mark', `\ufeff${spaced}\r\n\r\n${accented}\n`],
    ['spaces and tabs around', `  ${spaced} \t\n${accented}\u00a0`],
    ['quotes', `"${spaced}" \r\n'${accented}'`],
    ['curly quotes', `“${spaced}”\n‘${accented}’`],
    ['escaped spaces', `${spaced.replaceAll(' ', '\\ ')} \n${accented}`],
    ['file addresses', `${pathToFileURL(spaced)}\r\n${pathToFileURL(accented)}`],
    ['Windows-1252', Buffer.from(`${spaced}\r\n${accented}\r\n`, 'latin1')],
    ['UTF-16', Buffer.from(`\ufeff${spaced}\r\n${accented}\r\n`, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\ufeff${spaced}\r${accented}`, 'utf16le').swap16()],
  ])('may have %s', async (_, list) => {
    expect(await listed(list)).toEqual([spaced, accented]);
  });

  test('takes a line as it is if a file has that very name', async () => {
    writeFileSync(trailing.trim(), 'another');
    expect(await listed(`${trailing}\n`)).toEqual([trailing]);
  });

  test('reports a missing file without its quotes', async () => {
    expect(await listed('"missing.jpg"\n')).toEqual(['missing.jpg']);
  });
});

// Other systems refuse such names.
describe.runIf(process.platform === 'linux')('a Latin-1 name', () => {
  const root = join(folder, 'old');
  const raw = (path: string) => Buffer.concat([Buffer.from(root), Buffer.from(path, 'latin1')]);
  const ways = {
    'in a folder': async () => (await all(listInputs([root])))[0].path,
    'in a list': async () => (await listed(raw('/été/Noël.jpg\0')))[0],
    'as an argument': async () => (await all(listInputs([raw('/été/Noël.jpg').toString()])))[0].path,
  };

  test.each(Object.entries(ways))('is read %s', async (_, find) => {
    mkdirSync(raw('/été'), { recursive: true });
    writeFileSync(raw('/été/Noël.jpg'), 'picture');
    expect(String(await readInput(await find()))).toBe('picture');
  });

  test('is written with the same bytes', async () => {
    const [{ name }] = await all(listInputs([root]));
    await writeAtomically(join(root, 'sealed', name), 'sealed');
    expect(readdirSync(raw('/sealed/été'), 'latin1')).toEqual(['Noël.jpg']);
    expect(readFileSync(raw('/sealed/été/Noël.jpg'), 'utf8')).toBe('sealed');
  });
});
