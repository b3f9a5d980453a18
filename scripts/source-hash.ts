/** Hashes of the sources behind a result, so that the result is reused exactly until one of them changes. */
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const LIBRARY = ['src', 'models', 'c2pa-lists', 'package.json', 'package-lock.json', 'tsconfig.json'];
const NOT_SEALING = ['models/training', 'src/extension', 'src/node/cli'];

/** Each list errs on the side of too much: a needless rebuild costs seconds, and a stale one hides a fault. */
const SOURCES = {
  sealing: { paths: LIBRARY, except: NOT_SEALING },
  samples: { paths: [...LIBRARY, 'scripts/seal-samples.ts', 'test/fixtures/photos'], except: NOT_SEALING },
  cli: { paths: [...LIBRARY, 'scripts'], except: ['models/training', 'src/extension'] },
  extension: {
    paths: [...LIBRARY, 'scripts', 'entrypoints', 'public', 'wxt.config.ts', 'test/fixtures/photos'],
    except: ['models/training', 'src/node/cli'],
  },
};

export function sourceHash(result: keyof typeof SOURCES): string {
  const { paths, except } = SOURCES[result];
  const hash = createHash('sha256').update(process.version);
  const add = (path: string): void => {
    const name = relative(ROOT, path).replaceAll(sep, '/');
    if (except.includes(name)) return;
    const stats = statSync(path);
    if (!stats.isDirectory()) hash.update(`${name}\0${stats.size}\0`).update(readFileSync(path));
    else for (const entry of readdirSync(path).sort()) add(join(path, entry));
  };
  for (const path of paths) add(join(ROOT, path));
  return hash.digest('hex').slice(0, 16);
}
