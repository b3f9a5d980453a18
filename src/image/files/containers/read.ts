/** Reads any file's container. Every platform refuses bad input here, in the same words, before decoding. */
import { MetasealError } from '../../../errors.ts';
import { settleColour } from '../colour/profile.ts';
import { corrupt, cutOff, detectFormat } from '../format.ts';
import { checkFileSize } from '../limits.ts';
import type { Container } from './container.ts';
import { readGif } from './gif.ts';
import { readHeif } from './heif.ts';
import { readJpeg } from './jpeg.ts';
import { readPng } from './png.ts';
import { readTiff } from './tiff.ts';
import { readWebp } from './webp.ts';

const READERS = {
  jpeg: readJpeg,
  png: readPng,
  webp: readWebp,
  gif: readGif,
  tiff: readTiff,
  avif: (bytes: Uint8Array) => readHeif(bytes, 'avif'),
  heic: (bytes: Uint8Array) => readHeif(bytes, 'heic'),
};

export function readContainer(bytes: Uint8Array): Container {
  checkFileSize(bytes.length);
  const format = detectFormat(bytes);
  try {
    const container = READERS[format](bytes);
    if (container.width === 0 || container.height === 0) throw corrupt(format);
    settleColour(container);
    return container;
  } catch (error) {
    if (error instanceof MetasealError) throw error;
    // A DataView throws a RangeError on reading past the end.
    throw error instanceof RangeError ? cutOff(format) : corrupt(format, error);
  }
}
