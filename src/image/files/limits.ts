/** The largest input that metaseal takes. Anything larger is refused before it is decoded. */
import { MetasealError } from '../../errors.ts';

export const MAX_FILE_BYTES = 100_000_000;
export const MAX_PIXELS = 100_000_000;
/** The longest side that every browser's canvas can hold. */
export const MAX_SIDE = 32_767;

export function checkFileSize(bytes: number, limit: number = MAX_FILE_BYTES): void {
  if (bytes <= limit) return;
  throw new MetasealError('file-too-large', `The file is over the limit of ${limit / 1e6} MB. Use a smaller copy.`);
}

export function checkDimensions(width: number, height: number): void {
  if (width * height <= MAX_PIXELS && Math.max(width, height) <= MAX_SIDE) return;
  const limit = width * height > MAX_PIXELS ? `${MAX_PIXELS / 1e6} megapixels` : `${MAX_SIDE} pixels a side`;
  throw new MetasealError(
    'too-many-pixels',
    `The picture is ${width}x${height}, over the limit of ${limit}. Use a smaller copy.`,
  );
}
