/** The paper's PatternEnc and PatternDec: bytes to a standard QR code (ISO/IEC 18004) and back. */
import jsqr from 'jsqr';
import { create, type QRCodeMaskPattern } from 'qrcode';
import { MetasealError } from '../../errors.ts';
import type { Pixels } from '../../image/pixels.ts';
import { maskOf, uncheckedBytes } from './qr-codewords.ts';

/** A QR code without its quiet zone, row by row. 1 is dark. */
export interface Pattern {
  size: number;
  modules: Uint8Array;
}

/** Level L throughout: the turbo code around the QR corrects far more than a higher level would. */
export const STANDARD_QR = { size: 53, version: 9, capacity: 230, blocks: [116, 116], lengthBits: 8 } as const;
export const DENSE_QR = {
  size: 85,
  version: 17,
  capacity: 644,
  blocks: [107, 108, 108, 108, 108, 108],
  lengthBits: 16,
} as const;

export type QrKind = typeof STANDARD_QR | typeof DENSE_QR;

const QUIET_ZONE = 4;
/** Pixels a module. jsQR now and then takes data for a finder pattern at one scale and not at the next. */
const READING_SCALES = [2, 3, 5];

type QrSymbol = ReturnType<typeof create>['modules'];

/** Without a `mask`, all eight are tried for the best. */
function symbolOf(payload: Uint8Array, { version }: QrKind, mask?: number): QrSymbol {
  const maskPattern = mask as QRCodeMaskPattern | undefined;
  return create([{ mode: 'byte', data: payload }], { version, errorCorrectionLevel: 'L', maskPattern }).modules;
}

const blanks = new Map<QrKind, QrSymbol>();

function blankOf(kind: QrKind): QrSymbol {
  const blank = blanks.get(kind) ?? symbolOf(Uint8Array.of(0), kind, 0);
  blanks.set(kind, blank);
  return blank;
}

export function encodePattern(payload: Uint8Array): Pattern {
  const kind = [STANDARD_QR, DENSE_QR].find(({ capacity }) => payload.length <= capacity);
  if (!kind || payload.length === 0) {
    throw new MetasealError('payload-size', `A QR holds 1 to ${DENSE_QR.capacity} bytes, not ${payload.length}.`);
  }
  return { size: kind.size, modules: Uint8Array.from(symbolOf(payload, kind).data) };
}

/**
 * The modules that every QR of this size shares, with -1 for the others. Row and column 8 hold the
 * format information, which varies, so they count as data throughout.
 */
export function fixedModules(kind: QrKind): Int8Array {
  const { data, reservedBit } = blankOf(kind);
  return Int8Array.from(data, (dark, index) =>
    reservedBit[index] && index % kind.size !== 8 && Math.floor(index / kind.size) !== 8 ? dark : -1,
  );
}

function draw({ size, modules }: Pattern, scale: number): Pixels {
  const side = (size + 2 * QUIET_ZONE) * scale;
  const data = new Uint8ClampedArray(side * side * 4).fill(255);
  for (let y = 0; y < size * scale; y++) {
    for (let x = 0; x < size * scale; x++) {
      if (!modules[Math.floor(y / scale) * size + Math.floor(x / scale)]) continue;
      const at = ((y + QUIET_ZONE * scale) * side + x + QUIET_ZONE * scale) * 4;
      data[at] = data[at + 1] = data[at + 2] = 0;
    }
  }
  return { width: side, height: side, data };
}

function scan(
  { width, height, data }: Pixels,
  inversionAttempts: 'dontInvert' | 'attemptBoth',
): Uint8Array | undefined {
  // jsQR keeps the options of earlier calls, so every call names them.
  const found = jsqr(data, width, height, { inversionAttempts });
  return found && found.binaryData.length > 0 ? Uint8Array.from(found.binaryData) : undefined;
}

/** The bytes of a pattern that is, module for module, the QR of those bytes. It is far quicker than a scan. */
export function decodeIntact({ size, modules }: Pattern): Uint8Array | undefined {
  const kind = [STANDARD_QR, DENSE_QR].find((known) => known.size === size);
  if (!kind || modules.length !== size * size || modules.some((dark) => dark > 1)) return undefined;
  const payload = uncheckedBytes(modules, { ...kind, reserved: blankOf(kind).reservedBit });
  const intact =
    payload && symbolOf(payload, kind, maskOf(modules, size)).data.every((dark, at) => dark === modules[at]);
  return intact ? payload : undefined;
}

/** The bytes in a pattern or in a picture of a QR code, or `undefined` if there are none to read. */
export function decodePattern(pattern: Pattern | Pixels): Uint8Array | undefined {
  if ('data' in pattern) return scan(pattern, 'attemptBoth');
  const intact = decodeIntact(pattern);
  if (intact) return intact;
  for (const scale of READING_SCALES) {
    const payload = scan(draw(pattern, scale), 'dontInvert');
    if (payload) return payload;
  }
  return undefined;
}
