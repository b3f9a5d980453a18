/** Builds dist/: the command line, the library and its types. */
import { rm } from 'node:fs/promises';
import ts from 'typescript';
import { packagePath } from '../src/node/package.ts';
import { bundleForNode } from './bundle.ts';

/** Emits without checking, which is `npm run lint`'s job and would slow every install. */
function emitTypes(outDir: string): void {
  const { config } = ts.readConfigFile(packagePath('tsconfig.json'), ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, packagePath());
  const emit = { noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true, types: ['node'] };
  const program = ts.createProgram([packagePath('src/index.ts')], {
    ...options,
    ...emit,
    rootDir: packagePath('src'),
    outDir,
  });
  const { diagnostics } = program.emit();
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
}

await rm(packagePath('dist'), { recursive: true, force: true });
await bundleForNode(packagePath('dist'));
emitTypes(packagePath('dist/types'));
