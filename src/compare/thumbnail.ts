/** Compares a copy with the signed thumbnail, once that has been recovered from the copy itself. */
import { boxBlur, grow } from '../image/blur.ts';
import { createPlane, mapPlane, type Pixels, type Plane } from '../image/pixels.ts';
import type { Statement } from '../provenance/statement.ts';
import { lowerEdge, upperEdge } from '../provenance/thumbnail/bins.ts';
import { ceilingsOf, edgesOf } from '../provenance/thumbnail/ceilings.ts';
import type { Commitment } from '../provenance/thumbnail/commitment.ts';
import { CELLS, CENTRES_X, CENTRES_Y, sampleUnder, THUMBNAIL_SIZE } from '../provenance/thumbnail/layout.ts';
import { clippedCells } from '../watermark/inn/working.ts';
import { llrsOf } from '../watermark/qim/lattice.ts';
import type { Extraction } from '../watermark/reading.ts';
import { AS_SEALED } from '../watermark/sync/placement.ts';
import { recoveries, type Recovered, type Spot } from './thumbnail-recovery.ts';

/**
 * How far outside its bin a repaired cell may lie: some grey levels, more where it drifts, and never most of a bin.
 * Honest copies of the training photos stay within this.
 */
export const REPAIR = { levels: 1.75, drifts: 2.5, widths: 0.6 };
/** A cell is evidence of an edit from this far beyond a repair: resamplers move detailed cells, and only those. */
const EDIT = { levels: 1, details: 0.3 };
/** Intact watermark cells agree with their signs by 0.5 to 1, and foreign ones by 0. */
const DAMAGED = { agreement: 0.3, radius: 2 };
const MAX_SUSPECTS = 4;
/** In watermark cells. */
const SUSPECTS_APART = 4;

export type ThumbnailMatch =
  | { outcome: 'proven' | 'sharp-edge'; recovered: Recovered }
  /** `changed` is above 0 where the thumbnail and the watermark both show an edit. */
  | { outcome: 'changed'; recovered: Recovered; changed: Plane }
  | { outcome: 'unrecovered' };

/** By cell: how much further outside its bin it lies than a repair may reach. */
function beyondRepair({ quantiser, bins, values, drift, hidden }: Recovered): Float32Array {
  return values.map((value, cell) => {
    const outside = Math.max(
      lowerEdge(quantiser, cell, bins[cell]) - value,
      value - upperEdge(quantiser, cell, bins[cell]),
    );
    const reach = REPAIR.levels + (outside > REPAIR.levels ? REPAIR.drifts * Math.abs(drift().drift[cell]) : 0);
    return outside - Math.min(reach, REPAIR.widths * quantiser.widths[cell]) - (hidden?.[cell] ?? 0);
  });
}

function passesCeiling(recovered: Recovered, { outline }: Statement, { luma, placement }: Extraction): boolean {
  const edges = edgesOf(luma, recovered.measured, placement).data;
  return ceilingsOf(recovered, outline.texture).some((height, region) => edges[region] > recovered.gain * height);
}

/** The watermark's local agreement. Where clipping may have erased it, it counts as intact. */
function agreementOf({ levels, step, decoded, working }: Extraction): Plane {
  const [signs, clipped] = [decoded?.signs ?? [], clippedCells(working.luma).data];
  return boxBlur(
    mapPlane(llrsOf(levels, step), (llr, cell) => (clipped[cell] ? 1 : llr * signs[cell])),
    DAMAGED.radius,
  );
}

function worstSpots({ width, data }: Plane): Spot[] {
  const spots: Spot[] = [];
  const damaged = [...data.keys()].filter((cell) => data[cell] < DAMAGED.agreement).sort((a, b) => data[a] - data[b]);
  for (const cell of damaged) {
    const spot = { x: ((cell % width) + 0.5) / width, y: (Math.floor(cell / width) + 0.5) / width };
    if (spots.every(({ x, y }) => width * Math.hypot(x - spot.x, y - spot.y) > SUSPECTS_APART)) spots.push(spot);
    if (spots.length === MAX_SUSPECTS) break;
  }
  return spots;
}

function editedCells(recovered: Recovered, agreement: Plane): Plane {
  const [beyond, { detail }] = [beyondRepair(recovered), recovered.drift()];
  const damaged = grow(
    mapPlane(agreement, (value) => Number(value < DAMAGED.agreement)),
    1,
  );
  const edited = createPlane(THUMBNAIL_SIZE, THUMBNAIL_SIZE);
  for (let cell = 0; cell < CELLS; cell++) {
    if (beyond[cell] <= EDIT.levels + EDIT.details * detail[cell] || !sampleUnder(damaged, cell)) continue;
    edited.data[
      Math.floor(CENTRES_Y[cell] * THUMBNAIL_SIZE) * THUMBNAIL_SIZE + Math.floor(CENTRES_X[cell] * THUMBNAIL_SIZE)
    ] = 1;
  }
  return grow(edited, 1);
}

/** Whether the thumbnail comes back from an upright copy, for a sealer's trials. */
export function showsThumbnail(pixels: Pixels, statement: Statement, commitment: Commitment): boolean {
  for (const recovered of recoveries(pixels, AS_SEALED, statement, commitment, () => [])) {
    if (beyondRepair(recovered).every((over) => over <= 0)) return true;
  }
  return false;
}

export function matchThumbnail(
  pixels: Pixels,
  statement: Statement,
  commitment: Commitment,
  extraction: Extraction,
): ThumbnailMatch {
  const suspects = (): Spot[] => worstSpots(agreementOf(extraction));
  let closest: { recovered: Recovered; beyond: number } | undefined;
  for (const recovered of recoveries(pixels, extraction.placement, statement, commitment, suspects)) {
    const beyond = beyondRepair(recovered).reduce((sum, over) => sum + Math.max(0, over), 0);
    if (beyond === 0)
      return { outcome: passesCeiling(recovered, statement, extraction) ? 'sharp-edge' : 'proven', recovered };
    if (!closest || beyond < closest.beyond) closest = { recovered, beyond };
  }
  const changed = closest && editedCells(closest.recovered, agreementOf(extraction));
  return closest && changed?.data.includes(1)
    ? { outcome: 'changed', recovered: closest.recovered, changed }
    : { outcome: 'unrecovered' };
}
