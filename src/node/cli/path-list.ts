/** Reads a list of paths as it arrives: one a line, or ended by NUL as `find -print0` writes them. */
import { MetasealError } from '../../errors.ts';
import { sniffFormat } from '../../image/files/format.ts';

/** Longer than any system allows. */
const MAX_PATH_LENGTH = 65_536;

export async function* readPaths(stream: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  let separator: RegExp | undefined;
  let rest = '';
  for await (const chunk of stream) {
    if (!decoder && sniffFormat(chunk)) throw notPaths();
    // Windows PowerShell redirects text as UTF-16.
    decoder ??= new TextDecoder(chunk[0] === 0xff && chunk[1] === 0xfe ? 'utf-16le' : 'utf-8');
    rest += decoder.decode(chunk, { stream: true });
    if (/[\0\n]/.test(rest)) separator ??= rest.includes('\0') ? /\0/ : /\r?\n/;
    const paths = separator ? rest.split(separator) : [rest];
    rest = paths.pop() ?? '';
    if (rest.length > MAX_PATH_LENGTH) throw notPaths();
    yield* paths.filter(isNotBlank);
  }
  if (isNotBlank(rest)) yield rest.replace(/\r?\n?$/, '');
}

function isNotBlank(path: string): boolean {
  return path.trim() !== '';
}

function notPaths(): MetasealError {
  return new MetasealError(
    'not-a-path-list',
    'Standard input must list paths, one a line, not hold a picture. Save the picture and name its file.',
  );
}
