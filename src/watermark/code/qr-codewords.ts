/** Reads the bytes of a QR code straight from its modules (ISO/IEC 18004, 7.4 to 7.9), correcting no errors. */

/** By the mask's number: whether it inverts a module. */
const MASKS: ((x: number, y: number) => boolean)[] = [
  (x, y) => (x + y) % 2 === 0,
  (_, y) => y % 2 === 0,
  (x) => x % 3 === 0,
  (x, y) => (x + y) % 3 === 0,
  (x, y) => (Math.floor(x / 3) + (y >> 1)) % 2 === 0,
  (x, y) => ((x * y) % 2) + ((x * y) % 3) === 0,
  (x, y) => (((x * y) % 2) + ((x * y) % 3)) % 2 === 0,
  (x, y) => (((x + y) % 2) + ((x * y) % 3)) % 2 === 0,
];
const TIMING_COLUMN = 6;
const BYTE_MODE = 0b0100;

export interface QrLayout {
  size: number;
  /** By module: not 0 where it holds no codeword. */
  reserved: Uint8Array;
  /** The data codewords of each block, the shorter first. */
  blocks: readonly number[];
  /** Bits in which byte mode gives its length. */
  lengthBits: number;
}

/** From the format information beside the top left finder. */
export function maskOf(modules: Uint8Array, size: number): number {
  const at = 8 * size + 2;
  return ((modules[at] << 2) | (modules[at + 1] << 1) | modules[at + 2]) ^ 0b101;
}

/** They run up and down in columns of two, from the bottom right corner. */
function codewordsOf(modules: Uint8Array, { size, reserved }: QrLayout): Uint8Array {
  const inverts = MASKS[maskOf(modules, size)];
  const codewords = new Uint8Array(modules.length >> 3);
  for (let right = size - 1, upwards = true, bit = 0; right > 0; right -= 2, upwards = !upwards) {
    if (right === TIMING_COLUMN) right--;
    for (let step = 0; step < 2 * size; step++) {
      const x = right - (step & 1);
      const y = upwards ? size - 1 - (step >> 1) : step >> 1;
      if (reserved[y * size + x]) continue;
      codewords[bit >> 3] |= (modules[y * size + x] ^ Number(inverts(x, y))) << (7 - (bit & 7));
      bit++;
    }
  }
  return codewords;
}

/** The first segment, if it is one of bytes. Nothing says that they are right. */
export function uncheckedBytes(modules: Uint8Array, layout: QrLayout): Uint8Array | undefined {
  const codewords = codewordsOf(modules, layout);
  const blocks = layout.blocks.map((): number[] => []);
  for (let round = 0, at = 0; round < Math.max(...layout.blocks); round++) {
    blocks.forEach((block, index) => round < layout.blocks[index] && block.push(codewords[at++]));
  }
  const data = blocks.flat();
  // After the mode's four bits, every byte lies across two codewords.
  const bytes = Uint8Array.from(data.slice(1), (codeword, at) => (data[at] << 4) | (codeword >> 4));
  const start = layout.lengthBits / 8;
  const length = bytes.subarray(0, start).reduce((value, byte) => 256 * value + byte, 0);
  const fits = data[0] >> 4 === BYTE_MODE && length > 0 && start + length <= bytes.length;
  return fits ? bytes.slice(start, start + length) : undefined;
}
