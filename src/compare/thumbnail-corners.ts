/** The thumbnail's cells that round corners hide in part. Their fill is a guess, so their bins must come from the parity. */
import { boxBlur } from '../image/blur.ts';
import { mapPlane } from '../image/pixels.ts';
import { joinPlanes, PLANES } from '../provenance/thumbnail/layout.ts';
import { GRAY_BITS } from '../provenance/thumbnail/parity.ts';
import { range } from '../watermark/code/sequence.ts';
import { coverage, type Placement } from '../watermark/sync/placement.ts';

/** Grey levels by which the fill may be wrong. */
const MAX_FILL_ERROR = 128;
/** A cell that may be off by more than this many grey levels is solved for. */
const UNKNOWN = 12;

/** By cell: how many grey levels the hidden part may account for. A cell's filter reaches into its neighbours. */
export function hiddenLevels(placement: Placement): Float32Array | undefined {
  if (!placement.visible) return undefined;
  return joinPlanes(
    PLANES.map(({ size }) => {
      const whole = coverage(size, { ...placement, visible: undefined }).data;
      const hidden = mapPlane(coverage(size, placement), (present, at) => Math.max(0, whole[at] - present));
      return mapPlane(boxBlur(hidden, 1), (around, at) => MAX_FILL_ERROR * Math.max(around / 2, hidden.data[at]));
    }),
  );
}

export function unknownColumns(hidden: Float32Array): number[] {
  return range(hidden.length).flatMap((cell) => (hidden[cell] > UNKNOWN ? range(GRAY_BITS, cell * GRAY_BITS) : []));
}
