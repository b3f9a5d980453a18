/** Sorts test files by what they import, so that nobody has to keep a list of the quick ones. */
import { readdirSync, readFileSync } from 'node:fs';
import { posix, sep } from 'node:path';

/** With one of these, a test runs the network, bundles code, or encodes photos in every format. */
const SLOW = /^(src\/(index|node\/(library|runtime))|scripts\/.*bundle|test\/support\/encodings)\.ts$/;
const RELATIVE_IMPORT = /^import (?!type )[^;]*?'(\.[^']*\.ts)'/gm;

const ROOT = new URL('../../', import.meta.url);

/** Follows imports through the tests' own helpers. */
function isSlow(file: string, seen = new Set<string>()): boolean {
  if (SLOW.test(file)) return true;
  if (!file.startsWith('test/') || seen.has(file)) return false;
  seen.add(file);
  const imports = [...readFileSync(new URL(file, ROOT), 'utf8').matchAll(RELATIVE_IMPORT)];
  return imports.some(([, path]) => isSlow(posix.join(posix.dirname(file), path), seen));
}

/** The test files outside test/browser that are too slow to run on every save. */
export function integrationTests(): string[] {
  return readdirSync(new URL('test', ROOT), { recursive: true, encoding: 'utf8' })
    .map((path) => `test/${path.replaceAll(sep, '/')}`)
    .filter((file) => file.endsWith('.test.ts') && !file.startsWith('test/browser/') && isSlow(file));
}
