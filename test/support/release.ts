/** The library of the first release, bundled out of this repository's history, to test against what it reads and writes. */
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { cachedFolder } from '../../scripts/cached-folder.ts';
import { packagePath } from '../../src/node/package.ts';

export const RELEASE = 'c9ffdfd8c66d8bff00b214572430446131b75b6d';

/** A shallow clone or an unpacked archive lacks it. */
export function hasRelease(): boolean {
  try {
    execFileSync('git', ['cat-file', '-e', RELEASE], { cwd: packagePath(), stdio: 'ignore' });
    return true;
  } catch {
    return false;
  }
}

export async function releasedLibrary() {
  const folder = await cachedFolder(packagePath('.output', 'test-cache', `release-${RELEASE}`), async (draft) => {
    const archive = join(draft, 'release.tar');
    execFileSync('git', ['archive', '--output', archive, RELEASE, 'src', 'models', 'package.json'], {
      cwd: packagePath(),
    });
    execFileSync('tar', ['-xf', archive], { cwd: draft });
    const files = { entryPoints: [join(draft, 'src/index.ts')], outfile: join(draft, 'index.js') };
    await build({ ...files, bundle: true, packages: 'external', platform: 'node', format: 'esm' });
  });
  return import(/* @vite-ignore */ pathToFileURL(join(folder, 'index.js')).href);
}
