/** Fits the seal's strength to a picture: the weakest that real codecs leave readable, within limits of visibility. */
import { showsThumbnail } from '../compare/thumbnail.ts';
import { channelOf } from '../image/channel.ts';
import { mapPlane, type Pixels, type Plane } from '../image/pixels.ts';
import { holdInBins } from '../provenance/thumbnail/nudge.ts';
import { decodeGrid, gridFor, encodeGrid } from '../watermark/code/grid.ts';
import type { Pattern } from '../watermark/code/qr.ts';
import { residualFor, type QimSteps } from '../watermark/embed.ts';
import { readLevels } from '../watermark/inn/levels.ts';
import { PIXELS_PER_CELL, workingPicture } from '../watermark/inn/working.ts';
import { informationIn, llrsOf } from '../watermark/qim/lattice.ts';
import { addResidual, type Residual } from '../watermark/residual.ts';
import { stepsOf, levelRange, STRENGTHS, workingCopy, type Strength } from '../watermark/strength.ts';
import { AS_SEALED } from '../watermark/sync/placement.ts';
import type { Runtime } from './runtime.ts';
import type { SignedCover } from './sign-cover.ts';
import { sizedForTrials, type SizedTrial } from './trials.ts';

const MAX_TRIES = 4;
/** In bits a cell: near enough to the goal, and how far past a reading that did not decode the goal is moved. */
const [CLOSE_ENOUGH, RAISE] = [0.02, 0.06];
/** Bits a cell gained for each factor of e in the level, on the training photos. */
const SLOPE = { typical: 0.5, least: 0.2 };
/** A trial must decode with one in this many cells erased, as a margin for other encoders. */
const SPARE = 11;
/** How much more room the thumbnail's cells get where it does not come back from a trial. */
const WIDER_CLEARANCE = 1.4;

function decodesWithRoom(pattern: Pattern, levels: Plane, step: number): boolean {
  const llrs = mapPlane(llrsOf(levels, step), (reading, cell) => (cell % SPARE === 0 ? 0 : reading));
  const { modules } = decodeGrid(gridFor(pattern.size), llrs.data).pattern;
  return modules.filter((dark, module) => dark !== pattern.modules[module]).length < modules.length / 200;
}

/** A trial as a platform would deliver it, and its levels. */
async function deliver(
  { codec, network }: Runtime,
  { sized, format, quality }: SizedTrial,
  residual: Residual,
  cells: number,
): Promise<{ received: Pixels; levels: Plane }> {
  const received = await codec.recompress(addResidual(sized, residual), format, quality);
  const { levels } = await readLevels(network, workingPicture(channelOf(received), AS_SEALED, cells));
  return { received, levels };
}

export async function fitResidual(runtime: Runtime, signed: SignedCover, strength: Strength): Promise<Residual> {
  const { cover: pixels, pattern, statement, thumbnail } = signed;
  const { network } = runtime;
  const grid = gridFor(pattern.size);
  const signs = encodeGrid(grid, pattern);
  const copy = workingCopy(pixels);
  const embedded = (steps: QimSteps, wider = 1): Promise<Residual> =>
    residualFor(
      network,
      copy,
      signs,
      steps,
      thumbnail && holdInBins(thumbnail, wider * STRENGTHS[strength].clearance)(),
    );
  // The feed is never the worst trial. One that leaves too few pixels for the cells is lost at any strength.
  const trials = sizedForTrials(pixels).filter(
    ({ channel, sized }) => channel !== 'feed' && Math.min(sized.width, sized.height) >= grid.size * PIXELS_PER_CELL,
  );
  const [lowest, highest] = levelRange(pixels, strength);
  let goal: number = STRENGTHS[strength].information;
  const tried: { level: number; worst: number }[] = [];
  // Half of the training photos need no more than the lowest level, and are done in one try.
  for (let level = lowest; ;) {
    const steps = stepsOf(pixels, strength, level);
    const residual = await embedded(steps);
    // Codecs have threads of their own, so one copy is read while the others are encoded.
    const copies = await Promise.all(trials.map((trial) => deliver(runtime, trial, residual, grid.size)));
    let worst = 1;
    for (const { levels } of copies) {
      const information = informationIn(levels, signs, steps.step);
      worst = Math.min(worst, information);
      // Information that is bunched in one part of the picture goes less far.
      if (information > goal - RAISE && !decodesWithRoom(pattern, levels, steps.step)) goal = information + RAISE;
    }

    // A secant search on the logarithm of the level.
    const before = tried.at(-1);
    const slope = before ? (worst - before.worst) / Math.log(level / before.level) : SLOPE.typical;
    const next = Math.min(highest, Math.max(lowest, level * Math.exp((goal - worst) / Math.max(SLOPE.least, slope))));
    if (tried.length === MAX_TRIES || copies.length === 0 || next === level || Math.abs(goal - worst) < CLOSE_ENOUGH) {
      const commitment = statement.thumbnail;
      const proven = !commitment || copies.every(({ received }) => showsThumbnail(received, statement, commitment));
      return proven ? residual : embedded(steps, WIDER_CLEARANCE);
    }
    tried.push({ level, worst });
    level = next;
  }
}
