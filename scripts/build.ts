/** Builds dist/: the command line, the library and its types. */
import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { generateDtsBundle } from 'dts-bundle-generator';
import ts from 'typescript';
import { packagePath } from '../src/node/package.ts';
import { bundleForNode } from './bundle.ts';

const CONFIG = packagePath('tsconfig.json');

/** Emits without checking, which is `npm run lint`'s job and would slow every install. */
function emitDeclarations(outDir: string): void {
  const { config } = ts.readConfigFile(CONFIG, ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, packagePath());
  const emit = { noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true, types: ['node'] };
  const paths = { rootDir: packagePath('src'), outDir };
  const { diagnostics } = ts.createProgram([packagePath('src/index.ts')], { ...options, ...emit, ...paths }).emit();
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
}

/** One file of just the exported types, so that callers need no typings of our dependencies. */
async function writeTypes(path: string): Promise<void> {
  const declarations = packagePath('dist/declarations');
  emitDeclarations(declarations);
  const entry = {
    filePath: join(declarations, 'index.d.ts'),
    output: { exportReferencedTypes: false, noBanner: true },
  };
  await writeFile(path, generateDtsBundle([entry], { preferredConfigPath: CONFIG }));
  await rm(declarations, { recursive: true });
}

await rm(packagePath('dist'), { recursive: true, force: true });
await bundleForNode(packagePath('dist'));
await writeTypes(packagePath('dist/index.d.ts'));
