/** The least change that puts every cell of a picture well inside its signed bin. */
import { WHOLE, type Plane } from '../../image/pixels.ts';
import { resample } from '../../image/resample.ts';
import type { Constraint } from '../../watermark/embed.ts';
import { lowerEdge, upperEdge } from './bins.ts';
import type { ChosenThumbnail } from './choose.ts';
import { CELLS, joinPlanes, LUMA_CELLS, planesOf, THUMBNAIL_SIZE } from './layout.ts';
import { measureThumbnail } from './measure.ts';

/** Neighbouring cells overlap, so their nudges are solved together. More rounds move no cell by a twentieth of a level. */
const ROUNDS = 12;
/** In grey levels: some 2.5 times a cell's error after JPEG 50 on the training photos, and more where it drifts. */
const MARGINS = { luma: 0.75, colour: 0.9, drift: 0.35 };
/** Of a bin's width, on each side. */
const MAX_MARGIN = 0.4;

function resized(plane: Plane, size: number): Plane {
  return resample(plane, size, size, WHOLE, WHOLE);
}

/** How the cells move when the picture gains these nudges, smoothly enlarged. */
function effectOf(nudges: Float32Array): Float32Array {
  return joinPlanes(planesOf(nudges).map((plane) => resized(resized(plane, 2 * plane.width), plane.width)));
}

/** Keeps each cell off the edges of its bin while a watermark is embedded. `clearance` scales the margins. */
export function holdInBins({ quantiser, bins, drift }: ChosenThumbnail, clearance: number): () => Constraint {
  const margin = (cell: number, towards: number): number => {
    const least = cell < LUMA_CELLS ? MARGINS.luma : MARGINS.colour;
    const wanted = clearance * (least + MARGINS.drift * Math.max(0, towards * drift[cell]));
    return Math.min(wanted, MAX_MARGIN * quantiser.widths[cell]);
  };
  const lows = drift.map((_, cell) => lowerEdge(quantiser, cell, bins[cell]) + margin(cell, -1));
  const highs = drift.map((_, cell) => upperEdge(quantiser, cell, bins[cell]) - margin(cell, 1));
  return holdWithin(lows, highs);
}

/** Each call of the result starts a new embedding. */
export function holdWithin(lows: Float32Array, highs: Float32Array): () => Constraint {
  return () => {
    const nudges = new Float32Array(CELLS);
    return (current, pending) => {
      // The cells as they would be with the pending change and without any nudge.
      const { values } = measureThumbnail(current);
      resized(pending, THUMBNAIL_SIZE).data.forEach((change, cell) => (values[cell] += change));
      let effect = effectOf(nudges);
      const bare = values.map((value, cell) => value - effect[cell]);
      // Proximal gradient steps on the dual, which also take back a nudge that is no longer needed.
      for (let round = 0; round < ROUNDS; round++) {
        if (round > 0) effect = effectOf(nudges);
        for (let cell = 0; cell < CELLS; cell++) {
          const alone = bare[cell] + effect[cell] - nudges[cell];
          nudges[cell] = Math.min(highs[cell], Math.max(lows[cell], alone)) - alone;
        }
      }
      const [luma, blue, red] = planesOf(nudges.slice());
      return { ...resized(luma, pending.width), colour: { blue, red } };
    };
  };
}
