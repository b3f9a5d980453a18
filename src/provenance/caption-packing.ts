/** Packs a caption into few bytes, losslessly. Part of the seal's format: see docs/caption-packing.md. */
import { MetasealError } from '../errors.ts';
import { packLatin, unpackLatin } from './caption-packing-latin.ts';

/** First bytes that choose a packing. A lower one is already part of the Latin code. */
const WINDOW = 0xfd;
const UTF16 = 0xfe;
const UTF8 = 0xff;

/** 192 units hold any one alphabet, and the Persian and Urdu letters together with the Arabic ones. */
const WINDOW_SIZE = 192;
const WINDOW_STEP = 32;
const FIRST_IN_WINDOW = 0x20;
const FIRST_LEAD = FIRST_IN_WINDOW + WINDOW_SIZE;
const FULL_UNIT = 0xff;

const LONE_SURROGATE = /\p{Surrogate}/u;

/**
 * The shortest of four packings: never more than the caption's UTF-8 and one byte.
 *
 * @example packCaption('Lviv, 3 March 2026').length // 10
 */
export function packCaption(text: string): Uint8Array {
  if (LONE_SURROGATE.test(text)) {
    throw new MetasealError('caption-not-text', 'The caption holds half of a character. Type or paste it again.');
  }
  const units = Array.from({ length: text.length }, (_, at) => text.charCodeAt(at));
  const packings: ArrayLike<number>[] = [
    packLatin(text),
    [UTF8, ...new TextEncoder().encode(text)],
    [UTF16, ...units.flatMap((unit) => [unit >> 8, unit & 0xff])],
    ...windowsOver(units).map((window) => [WINDOW, window, ...packWindow(units, window * WINDOW_STEP)]),
  ];
  return Uint8Array.from(packings.reduce((best, packing) => (packing.length < best.length ? packing : best)));
}

/** The caption in `bytes`. Throws a `MetasealError` if they are not a packed caption. */
export function unpackCaption(bytes: Uint8Array): string {
  if (bytes.length === 0) return '';
  const text = unpackByHeader(bytes);
  if (!text || LONE_SURROGATE.test(text)) {
    throw new MetasealError('caption-malformed', 'The caption in this seal is malformed. Ask for the original file.');
  }
  return text;
}

function unpackByHeader(bytes: Uint8Array): string | undefined {
  switch (bytes[0]) {
    case UTF8:
      return unpackUtf8(bytes.subarray(1));
    case UTF16:
      return unpackUnits(bytes.subarray(1));
    case WINDOW:
      return unpackWindow(bytes.subarray(2), bytes[1] * WINDOW_STEP);
    default:
      return unpackLatin(bytes);
  }
}

function unpackUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function unpackUnits(bytes: Uint8Array): string | undefined {
  if (bytes.length % 2 !== 0) return undefined;
  let text = '';
  for (let at = 0; at < bytes.length; at += 2) text += String.fromCharCode((bytes[at] << 8) | bytes[at + 1]);
  return text;
}

/** A best window always starts in the same step as one of the caption's own units. */
function windowsOver(units: number[]): number[] {
  return [...new Set(units.map((unit) => Math.min(0xff, Math.floor(unit / WINDOW_STEP))))];
}

function packWindow(units: number[], base: number): number[] {
  return units.flatMap((unit) => {
    if (unit >= 0x20 && unit < 0x40) return [unit - 0x20];
    if (unit >= base && unit < base + WINDOW_SIZE) return [FIRST_IN_WINDOW + unit - base];
    if (FIRST_LEAD + (unit >> 8) < FULL_UNIT) return [FIRST_LEAD + (unit >> 8), unit & 0xff];
    return [FULL_UNIT, unit >> 8, unit & 0xff];
  });
}

function unpackWindow(bytes: Uint8Array, base: number): string | undefined {
  let text = '';
  let at = 0;
  while (at < bytes.length) {
    const byte = bytes[at++];
    if (byte < FIRST_IN_WINDOW) text += String.fromCharCode(0x20 + byte);
    else if (byte < FIRST_LEAD) text += String.fromCharCode(base + byte - FIRST_IN_WINDOW);
    else text += String.fromCharCode(((byte === FULL_UNIT ? bytes[at++] : byte - FIRST_LEAD) << 8) | bytes[at++]);
  }
  return at === bytes.length ? text : undefined;
}
