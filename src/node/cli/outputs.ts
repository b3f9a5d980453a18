/** Names the files that a run writes, and keeps any two pictures from writing the same one. */
import { extname, resolve } from 'node:path';
import { MetasealError } from '../../errors.ts';
import type { InputFormat, OutputFormat } from '../../image/files/codec.ts';
import { defaultOutput, EXTENSIONS, OUTPUT_FORMATS } from '../../image/files/format.ts';
import { refuseExisting, writeAtomically } from '../write-file.ts';
import { PICTURE_EXTENSIONS } from './inputs.ts';
import { reserveOutput } from './terminal.ts';

const STANDARD_OUTPUT = '-';

/** Where sealed pictures go. */
export interface Destination {
  /** Throws if `path` cannot be had, so that no work is spent on it. */
  check(path: string): Promise<void>;
  write(path: string, bytes: Uint8Array): Promise<void>;
}

export function destinationOf(out: string | undefined, overwrite: boolean | undefined): Destination {
  if (out !== STANDARD_OUTPUT) {
    return {
      check: async (path) => (overwrite ? undefined : refuseExisting(path)),
      write: (path, bytes) => writeAtomically(path, bytes, { overwrite }),
    };
  }
  if (process.stdout.isTTY) {
    throw new MetasealError('bad-usage', '--out - would print a picture on the terminal. Pipe or redirect it.');
  }
  const write = reserveOutput();
  return { check: async () => undefined, write: (_, bytes) => write(bytes) };
}

function formatNamed<Format extends InputFormat>(path: string, among: readonly Format[]): Format | undefined {
  return among.find((format) => EXTENSIONS[format].includes(extname(path).toLowerCase()));
}

/** The format for `--out`: the one that its name says, else `--format`, else none in particular. */
export function formatOfOutput(path: string, asked: OutputFormat | undefined): OutputFormat | undefined {
  const named = formatNamed(path, OUTPUT_FORMATS);
  if (!named && PICTURE_EXTENSIONS.has(extname(path).toLowerCase())) {
    const remedy = 'End the name in .jpg, .png, .webp, .avif or .gif.';
    throw new MetasealError('cannot-write-format', `metaseal cannot write ${extname(path)} files. ${remedy}`);
  }
  if (named && asked && named !== asked) {
    throw new MetasealError('bad-usage', `--format ${asked} contradicts the name ${path}. Leave out --format.`);
  }
  return named ?? asked;
}

/** An input's name for its sealed copy, which changes only with the format. */
export function sealedName(name: string, asked: OutputFormat | undefined): string {
  const named = formatNamed(name, Object.keys(EXTENSIONS) as InputFormat[]);
  const format = asked ?? (named && defaultOutput(named));
  if (!format || format === named) return name;
  return (named ? name.slice(0, -extname(name).length) : name) + EXTENSIONS[format][0];
}

/** Returns a function that throws the second time it is given a path. `--force` does not excuse that. */
export function oncePerPath(): (path: string) => void {
  const claimed = new Set<string>();
  return (path) => {
    if (claimed.has(resolve(path))) {
      throw new MetasealError(
        'name-collision',
        `An earlier picture in this run also leads to ${path}. Rename one, or name a folder that holds both.`,
      );
    }
    claimed.add(resolve(path));
  };
}
