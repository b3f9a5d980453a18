/** Reads a list of paths as it arrives: one a line, or ended by NUL as `find -print0` writes them. */
import { lstat } from 'node:fs/promises';
import { unescape } from 'node:querystring';
import { MetasealError } from '../../errors.ts';
import { sniffFormat } from '../../image/files/format.ts';
import { decodeName, readablePath, systemPath } from '../file-names.ts';

/** Longer than any system allows. */
const MAX_PATH_LENGTH = 65_536;
const QUOTED = /^(?:"(.*)"|'(.*)'|[“„](.*)[”“]|‘(.*)’)$/s;

export async function* readPaths(stream: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let wide: TextDecoder | false | undefined;
  let separator: RegExp | undefined;
  let rest = '';
  async function* pathsIn(lines: string[]): AsyncGenerator<string> {
    for (const line of lines) {
      const text = (wide ? line : decodeName(Buffer.from(line, 'latin1'))).replace(/^\ufeff/, '');
      if (text.trim() !== '') yield await pathMeantBy(text);
    }
  }
  for await (const chunk of stream) {
    if (wide === undefined && sniffFormat(chunk)) throw notPaths();
    wide ??= wideDecoder(chunk);
    // Each line may have an encoding of its own, so bytes are kept as they are until it is whole.
    rest += wide ? wide.decode(chunk, { stream: true }) : chunk.toString('latin1');
    if (/[\0\r\n]/.test(rest)) separator ??= rest.includes('\0') ? /\0/ : /[\r\n]/;
    const lines = separator ? rest.split(separator) : [rest];
    rest = lines.pop() ?? '';
    if (rest.length > MAX_PATH_LENGTH) throw notPaths();
    yield* pathsIn(lines);
  }
  yield* pathsIn([rest]);
}

/** Windows PowerShell redirects text as UTF-16. */
function wideDecoder([first, second]: Uint8Array): TextDecoder | false {
  if (first === 0xff && second === 0xfe) return new TextDecoder('utf-16le');
  return first === 0xfe && second === 0xff && new TextDecoder('utf-16be');
}

/** The line itself if it names a file. Else it may have passed through a spreadsheet, a shell or "Copy as path". */
async function pathMeantBy(line: string): Promise<string> {
  const trimmed = line.trim();
  const bare = QUOTED.exec(trimmed)?.slice(1).find(Boolean) ?? trimmed;
  const readings = [
    line,
    trimmed,
    bare,
    bare.trim(),
    bare.replaceAll('""', '"').replaceAll("'\\''", "'"),
    bare.replace(/\\(.)/g, '$1'),
    bare.replace(/^file:\/\/(?:localhost)?(?:\/(?=\w:))?(.*)/i, (_, path: string) => unescape(path)),
    readablePath(bare),
    bare.normalize('NFC'),
    bare.normalize('NFD'),
  ];
  for (const path of new Set(readings)) if (await lstat(systemPath(path)).catch(() => undefined)) return path;
  // A path that names nothing is reported as it was given, less any quotes.
  return bare !== trimmed || /^https?:\/\//i.test(bare) ? bare : line;
}

function notPaths(): MetasealError {
  return new MetasealError(
    'not-a-path-list',
    'Standard input must list paths, one a line, not hold a picture. Save the picture and name its file.',
  );
}
