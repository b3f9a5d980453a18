/** Compiles kernels/ into src/kernels/binary.ts, which every bundler and runner can import as it stands. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { packagePath } from '../src/node/package.ts';

interface Compiler {
  main(
    args: string[],
    files: { readFile(name: string): string | null; writeFile(name: string, contents: Uint8Array): void },
  ): Promise<{ error: Error | null; stderr: { toString(): string } }>;
}

/** Not a literal import, whose declarations would put AssemblyScript's globals in the whole project's type check. */
const COMPILER = 'assemblyscript/asc';

/** Warning 201 is about 64-bit addresses, which the kernels do not use. */
const OPTIONS = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--noAssert', '--disableWarning', '201'];

/** The sources say `@inline` in a comment, as Prettier and ESLint cannot parse a decorator on a function. */
const sources = Object.fromEntries(
  readdirSync(packagePath('kernels'))
    .filter((name) => name.endsWith('.ts'))
    .map((name) => [name, readFileSync(packagePath('kernels', name), 'utf8').replaceAll('@inline */', '*/ @inline')]),
);

async function compile(): Promise<Uint8Array<ArrayBuffer>> {
  const asc = (await import(COMPILER)) as Compiler;
  let binary = new Uint8Array();
  const { error, stderr } = await asc.main(['index.ts', '--outFile', 'kernels.wasm', ...OPTIONS], {
    readFile: (name) => sources[name] ?? null,
    writeFile: (_, contents) => void (binary = new Uint8Array(contents)),
  });
  if (error) throw new Error(`The kernels did not compile:\n${stderr.toString()}`, { cause: error });
  return binary;
}

/** A kernel's signature as JavaScript sees it. */
function signatureOf(name: string): string {
  const found = new RegExp(`export function (${name}\\([^)]*\\): \\w+)`).exec(Object.values(sources).join('\n'));
  if (!found) throw new Error(`The kernel ${name} has no declaration with a return type.`);
  return found[1]
    .replace(/\b(usize|[iuf]32|f64)\b/g, 'number')
    .replace(/\bbool\b/g, 'boolean')
    .replace(/,?\s*\)/, ')')
    .replace(/\(\s*/, '(')
    .replace(/\s+/g, ' ');
}

const binary = await compile();
const kernels = WebAssembly.Module.exports(new WebAssembly.Module(binary)).filter(({ kind }) => kind === 'function');
const lines = [
  '/** Generated from kernels/ by `npm run build:kernels`. Do not edit. */',
  'export interface Kernels {',
  '  memory: WebAssembly.Memory;',
  ...kernels.map(({ name }) => `  ${signatureOf(name)};`),
  '}',
  '',
  `export const BINARY = '${Buffer.from(binary).toString('base64')}';`,
  '',
];
writeFileSync(packagePath('src/kernels/binary.ts'), lines.join('\n'));
