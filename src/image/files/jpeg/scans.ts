/** Walks through a JPEG's Huffman-coded scans (ITU-T T.81, annexes F and G), to learn whether they are whole. */
import { viewOf } from '../bytes.ts';
import { BLOCK } from './blocks.ts';
import { codesOf, MAX_CODE_BITS } from './huffman.ts';
import { isFrame, MARKERS, type Segment } from './markers.ts';

interface Component {
  id: number;
  across: number;
  down: number;
  /** For each block of a progressive picture, which coefficients are not zero. */
  nonzero?: Uint8Array;
}

interface Frame {
  width: number;
  height: number;
  progressive: boolean;
  components: Component[];
}

/** For each code with a 1 put before it, its symbol. */
type Code = Map<number, number>;

/** An interrupted download may be filled up with zeros, which are valid codes. */
const ZERO_FILL = 16;

class ScanReader {
  private byte = 0;
  private left = 0;

  constructor(
    private readonly bytes: Uint8Array,
    public at: number,
  ) {}

  bits(count: number): number {
    let value = 0;
    for (let bit = 0; bit < count; bit++) {
      if (this.left === 0) {
        this.byte = this.bytes[this.at++];
        if (this.byte === undefined || (this.byte === 0xff && this.bytes[this.at++] !== 0)) throw broken();
        this.left = 8;
      }
      value = 2 * value + ((this.byte >> --this.left) & 1);
    }
    return value;
  }

  symbol(code: Code | undefined): number {
    for (let word = 1, length = 0; length < MAX_CODE_BITS; length++) {
      const symbol = code?.get((word = 2 * word + this.bits(1)));
      if (symbol !== undefined) return symbol;
    }
    throw broken();
  }

  restart(): void {
    while (this.bytes[this.at] === 0xff && this.bytes[this.at + 1] === 0xff) this.at++;
    if (this.bytes[this.at] !== 0xff || (this.bytes[this.at + 1] & 0xf8) !== MARKERS.restart) throw broken();
    [this.at, this.left] = [this.at + 2, 0];
  }

  /** A scan's last byte is filled up with ones. */
  isPadded(): boolean {
    return (~this.byte & ((1 << this.left) - 1)) === 0;
  }
}

const broken = (): RangeError => new RangeError('The scan breaks off.');

/** Where the last scan of `segments` ends in `file`. Throws a `RangeError` if any breaks off, or is not Huffman-coded. */
export function endOfScans(file: Uint8Array, segments: readonly Segment[]): number {
  const codes = new Map<number, Code>();
  let frame: Frame | undefined;
  let reader: ScanReader | undefined;
  let interval = 0;
  for (const { marker, body, end } of segments) {
    if (isFrame(marker)) frame = readFrame(marker, body);
    if (marker === MARKERS.huffmanTable) readCodes(body, codes);
    if (marker === MARKERS.restartInterval) interval = viewOf(body).getUint16(0);
    if (marker === MARKERS.scan && frame) walkScan((reader = new ScanReader(file, end)), body, frame, codes, interval);
  }
  if (!reader) throw broken();
  const { at } = reader;
  // Other bytes after a cut may decode by chance, but seldom end as a scan does.
  const zeroFilled = file.subarray(at - ZERO_FILL, at + ZERO_FILL).every((byte) => byte === 0);
  if (at < file.length && (zeroFilled || !reader.isPadded())) throw broken();
  return at;
}

function readFrame(marker: number, body: Uint8Array): Frame {
  if (marker > MARKERS.progressiveFrame) throw broken();
  const components = Array.from({ length: body[5] }, (_, index) => {
    const [id, sampling] = body.subarray(6 + 3 * index);
    if (!(sampling >> 4) || !(sampling & 15) || index > 3) throw broken();
    return { id, across: sampling >> 4, down: sampling & 15 };
  });
  const view = viewOf(body);
  return {
    height: view.getUint16(1),
    width: view.getUint16(3),
    progressive: marker === MARKERS.progressiveFrame,
    components,
  };
}

function readCodes(body: Uint8Array, codes: Map<number, Code>): void {
  for (let at = 0; at < body.length;) {
    const lengths = body.subarray(at + 1, at + 1 + MAX_CODE_BITS);
    const first = at + 1 + MAX_CODE_BITS;
    const symbols = body.subarray(first, first + lengths.reduce((sum, count) => sum + count, 0));
    codes.set(
      body[at],
      new Map(Array.from(codesOf({ lengths, symbols }), ([symbol, code, bits]) => [(1 << bits) | code, symbol])),
    );
    at = first + symbols.length;
  }
}

function walkScan(
  reader: ScanReader,
  header: Uint8Array,
  frame: Frame,
  codes: Map<number, Code>,
  interval: number,
): void {
  const members = Array.from({ length: header[0] }, (_, index) => {
    const [id, tables] = header.subarray(1 + 2 * index);
    const component = frame.components.find((each) => each.id === id);
    if (!component) throw broken();
    return { component, dc: codes.get(tables >> 4), ac: codes.get(0x10 | (tables & 15)) };
  });
  const [first, last, bits] = frame.progressive ? header.subarray(1 + 2 * members.length) : [0, BLOCK - 1, 0];
  const refines = bits >> 4 > 0;
  const alone = members.length === 1 ? members[0].component : undefined;
  const unitsAlong = (side: 'across' | 'down', length: number): number =>
    Math.ceil((length * (alone?.[side] ?? 1)) / Math.max(...frame.components.map((each) => each[side])) / 8);
  const units = unitsAlong('across', frame.width) * unitsAlong('down', frame.height);
  if (first > 0 && !alone) throw broken();

  let emptyBlocks = 0;
  for (let unit = 0; unit < units; unit++) {
    if (interval > 0 && unit > 0 && unit % interval === 0) reader.restart();
    for (const { component, dc, ac } of members) {
      if (first > 0) {
        const nonzero = (component.nonzero ??= new Uint8Array(units * BLOCK)).subarray(
          unit * BLOCK,
          (unit + 1) * BLOCK,
        );
        emptyBlocks = (refines ? refineBand : walkBand)(reader, ac, first, last, emptyBlocks, nonzero);
        continue;
      }
      for (let blocks = alone ? 1 : component.across * component.down; blocks > 0; blocks--) {
        reader.bits(refines ? 1 : reader.symbol(dc));
        if (last > 0) walkBand(reader, ac, 1, last, 0);
      }
    }
  }
}

/** One block's coefficients from `first` to `last`. Takes and returns how many blocks have nothing more to say. */
function walkBand(
  reader: ScanReader,
  code: Code | undefined,
  first: number,
  last: number,
  empty: number,
  nonzero?: Uint8Array,
): number {
  if (empty > 0) return empty - 1;
  for (let k = first; k <= last; k++) {
    const symbol = reader.symbol(code);
    const zeros = symbol >> 4;
    if ((symbol & 15) === 0 && zeros < 15) return (1 << zeros) + reader.bits(zeros) - 1;
    k += zeros;
    if (k > last) throw broken();
    reader.bits(symbol & 15);
    if (nonzero && symbol & 15) nonzero[k] = 1;
  }
  return 0;
}

/** The same in a scan that adds one bit: each coefficient that is not zero already takes one on the way. */
function refineBand(
  reader: ScanReader,
  code: Code | undefined,
  first: number,
  last: number,
  empty: number,
  nonzero: Uint8Array,
): number {
  let [k, left] = [first, empty];
  const pass = (zeros: number): void => {
    for (; k <= last; k++) {
      if (nonzero[k]) reader.bits(1);
      else if (zeros-- === 0) return;
    }
  };
  for (; left === 0 && k <= last; k++) {
    const symbol = reader.symbol(code);
    const zeros = symbol >> 4;
    if ((symbol & 15) === 0 && zeros < 15) {
      left = (1 << zeros) + reader.bits(zeros);
      break;
    }
    reader.bits(symbol & 15);
    pass(zeros);
    if (k > last) throw broken();
    if (symbol & 15) nonzero[k] = 1;
  }
  if (left > 0) pass(Infinity);
  return Math.max(0, left - 1);
}
