/** Finds the package's own files, from the sources and from the build alike. */
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const require = createRequire(import.meta.url);
const MANIFEST = 'metaseal/package.json';

export function packagePath(...parts: string[]): string {
  return join(dirname(require.resolve(MANIFEST)), ...parts);
}

export function packageVersion(): string {
  return (require(MANIFEST) as { version: string }).version;
}
