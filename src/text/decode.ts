/** Reads text files as editors and shells save them: UTF-8 or UTF-16, with or without a byte-order mark, or RTF. */
import { MetasealError } from '../errors.ts';
import { isRtf, rtfText } from './rtf.ts';

/** The text, without what copying leaves around it: byte-order marks, padding and the code fences of a chat. */
export function decodeText(input: Uint8Array | string): string {
  const saved = typeof input === 'string' ? input : decodeBytes(input);
  const text = isRtf(saved) ? rtfText(saved) : saved;
  let end = text.length;
  while (end > 0 && '\0\x1a'.includes(text[end - 1])) end--;
  // Files that were joined together keep a mark at each seam.
  return text
    .slice(0, end)
    .replace(/^\ufeff+/gm, '')
    .replace(/^```[a-z]*[ \t]*$/gm, '');
}

function decodeBytes(bytes: Uint8Array): string {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch (cause) {
    throw new MetasealError(
      'text-encoding',
      'This is not UTF-8 or UTF-16 text. Check that it is the right file, and save it again as UTF-8.',
      { cause },
    );
  }
}

/** Without a mark, UTF-16 shows in the zero byte of its first character, which is ASCII in our files. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}
