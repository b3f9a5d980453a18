import { readdirSync, readFileSync, statSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readInput } from '../../src/node/read-file.ts';
import { writeAtomically } from '../../src/node/write-file.ts';
import { tempFolder } from '../support/temp-folder.ts';

describe('writeAtomically', () => {
  test('makes the folders, sets the mode and leaves no draft', async () => {
    const folder = join(tempFolder(), 'a', 'b');
    await writeAtomically(join(folder, 'key'), 'secret', { mode: 0o600 });
    expect(readdirSync(folder)).toEqual(['key']);
    expect(statSync(join(folder, 'key')).mode & 0o777).toBe(0o600);
  });

  test('lets exactly one of several writers take a name', async () => {
    const folder = tempFolder();
    const texts = ['one', 'two', 'three', 'four'];
    const outcomes = await Promise.allSettled(texts.map((text) => writeAtomically(join(folder, 'file'), text)));
    const winners = texts.filter((_, index) => outcomes[index].status === 'fulfilled');
    expect(winners).toEqual([readFileSync(join(folder, 'file'), 'utf8')]);
    expect(readdirSync(folder)).toEqual(['file']);
  });

  test('replaces a file only when asked, and counts a broken link as one', async () => {
    const path = join(tempFolder(), 'file');
    symlinkSync('nowhere', path);
    await expect(writeAtomically(path, 'new')).rejects.toMatchObject({ code: 'file-exists' });
    await writeAtomically(path, 'new', { overwrite: true });
    expect(readFileSync(path, 'utf8')).toBe('new');
  });

  test('says when a file stands where a folder should', async () => {
    const path = join(tempFolder(), 'file');
    writeFileSync(path, '');
    await expect(writeAtomically(join(path, 'below'), '')).rejects.toMatchObject({ code: 'not-a-folder' });
  });
});

describe('readInput', () => {
  test('refuses a large file by its size', async () => {
    const path = join(tempFolder(), 'huge.jpg');
    writeFileSync(path, '');
    truncateSync(path, 5e9);
    await expect(readInput(path)).rejects.toMatchObject({ code: 'file-too-large' });
  });

  test('stops reading an endless stream at the limit', async () => {
    await expect(readInput('/dev/zero', 1e6)).rejects.toThrow(/limit of 1 MB/);
  });

  test('names a missing file and a folder', async () => {
    const folder = tempFolder();
    await expect(readInput(join(folder, 'gone.jpg'))).rejects.toThrow(/gone\.jpg: there is no such file/);
    await expect(readInput(folder)).rejects.toMatchObject({ code: 'not-a-file' });
  });
});
