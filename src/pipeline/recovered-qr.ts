/** The QR as evidence: what the network read, and what error correction made of it. */
import { bytesToHex } from '@noble/hashes/utils.js';
import { base64 } from '@scure/base';
import type { Thumbnail } from '../compare/content-match.ts';
import { shadesOf } from '../watermark/code/grid.ts';
import { DENSE_QR, encodePattern, type Pattern } from '../watermark/code/qr.ts';
import { llrsOf } from '../watermark/qim/lattice.ts';
import type { Extraction } from '../watermark/reading.ts';
import type { RecoveredQr } from './verdict/finding.ts';

function thumbnail(size: number, shades: Uint8Array): Thumbnail {
  return { width: size, height: size, channels: 1, data: base64.encode(shades) };
}

function cleanThumbnail({ size, modules }: Pattern): Thumbnail {
  return thumbnail(
    size,
    modules.map((dark) => (dark ? 0 : 255)),
  );
}

export function recoveredQr({ grid, levels, step, decoded }: Extraction): RecoveredQr {
  const extracted = thumbnail(grid.qr.size, shadesOf(grid, llrsOf(levels, step).data));
  return decoded
    ? { extracted, clean: cleanThumbnail(decoded.pattern), payload: bytesToHex(decoded.payload) }
    : { extracted };
}

export function bareQr(payload: Uint8Array): RecoveredQr {
  const clean = payload.length <= DENSE_QR.capacity && { clean: cleanThumbnail(encodePattern(payload)) };
  return { ...clean, payload: bytesToHex(payload) };
}
