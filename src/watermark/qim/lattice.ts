/**
 * Quantisation index modulation (QIM), by which a level carries a sign: positive cells sit a quarter step above a
 * multiple of the step, negative ones a quarter below. The photo's own level only picks the multiple, so it does not
 * disturb the reading.
 */
import { createPlane, type Plane } from '../../image/pixels.ts';
import { withKernels, type Heap } from '../../kernels/run.ts';
import type { Grid } from '../code/grid.ts';
import { range } from '../code/sequence.ts';

/** The share of the way to its lattice point that a level is moved. The network was trained with it. */
const DISTORTION_COMPENSATION = 0.85;

/** Steps in grey levels that are searched: the weakest seal at a tenth of its contrast, to the strongest at 1.5. */
const [MIN_STEP, MAX_STEP] = [0.5, 48];
const COARSE_RATIO = 1.025;
const FINE_RATIO = 1.008;
const FINE_STEPS = 8;

/** Smooth cells can make the step look this many times smaller than it is. */
const MAX_UNDERSTATEMENT = 2.2;
/** In standard deviations of chance: the gain in agreement from which a larger step is believed. */
const CONVINCING = 4;

const TABLE = 1024;
const SINE = Float32Array.from({ length: TABLE }, (_, index) => Math.sin((2 * Math.PI * (index + 0.5)) / TABLE));
/** Scales of a reading as a log-likelihood ratio, among which a decoder would choose. */
const CONFIDENCES = [1.5, 2.2, 3.2, 4.6, 7];

function slot(cycles: number): number {
  return Math.floor(cycles * TABLE) & (TABLE - 1);
}

/** Of an angle in whole turns, to within a third of a degree. */
export function sineAt(cycles: number): number {
  return SINE[slot(cycles)];
}

export function cosineAt(cycles: number): number {
  return SINE[slot(cycles + 0.25)];
}

/** `depths` says by cell how far past the boundary between signs to go: 1 is nearly to the lattice point. */
export function targetLevels(levels: Plane, signs: Int8Array, step: number, depths: Plane): Plane {
  const targets = createPlane(levels.width, levels.height);
  for (let cell = 0; cell < signs.length; cell++) {
    const level = levels.data[cell];
    const depth = depths.data[cell];
    const nearest = (Math.round(level / step - signs[cell] / 4) + signs[cell] / 4) * step;
    const distance = Math.abs(level - nearest);
    const left = ((1 - depth) * step) / 4 + (1 - DISTORTION_COMPENSATION) * depth * distance;
    targets.data[cell] = nearest + Math.sign(level - nearest) * Math.min(distance, left);
  }
  return targets;
}

/**
 * Each cell's reading, from -1 to 1: its log-likelihood ratio (LLR) up to a common factor. A cell that a codec
 * flattened reads 0, and so counts as erased.
 */
export function llrsOf({ width, height, data: levels }: Plane, step: number): Plane {
  const data = new Float32Array(levels.length);
  for (let cell = 0; cell < data.length; cell++) data[cell] = SINE[slot(levels[cell] / step)];
  return { width, height, data };
}

/** The arguments that every kernel of kernels/lattice.ts starts with, for some `cells` or for all. */
function putCells(heap: Heap, { data }: Plane, signs?: Int8Array, cells?: ArrayLike<number>): [number, number, number] {
  const count = (cells ?? data).length;
  const [levelsAt, signsAt] = [heap.zeros(4 * count), heap.zeros(4 * count)];
  const [ownLevels, ownSigns] = [heap.floats(levelsAt, count), heap.floats(signsAt, count)];
  if (cells && signs) {
    for (let at = 0; at < count; at++) {
      ownLevels[at] = data[cells[at]];
      ownSigns[at] = signs[cells[at]];
    }
  } else {
    ownLevels.set(data);
    if (signs) ownSigns.set(signs);
  }
  return [levelsAt, signsAt, count];
}

/**
 * Of the steps from `from` to `to`, the one at which some cells agree best with their signs. A score is in standard
 * deviations of what an unsealed picture gives, and the first step has a `lead` over the others.
 */
function bestAgreement(
  levels: Plane,
  cells: ArrayLike<number>,
  signs: Int8Array,
  { from, to, ratio, lead = 0 }: { from: number; to: number; ratio: number; lead?: number },
): { step: number; score: number } {
  return withKernels(({ agreementAt }, heap) => {
    const [levelsAt, signsAt, count] = putCells(heap, levels, signs, cells);
    let best = { step: from, score: -Infinity };
    for (let step = from; step < to; step *= ratio) {
      const score = agreementAt(levelsAt, signsAt, count, step) + (step === from ? lead : 0);
      if (score > best.score) best = { step, score };
    }
    return best;
  });
}

/** The step that suits the pilots best. It varies with the seal's strength and with any tone change. */
export function findStep(levels: Plane, grid: Grid): { step: number; score: number } {
  return bestAgreement(levels, grid.pilots, grid.signs, { from: MIN_STEP, to: MAX_STEP, ratio: COARSE_RATIO });
}

function latticeFits(levels: Plane, steps: number[], known?: Int8Array): number[] {
  return withKernels(({ fitAt }, heap) => {
    const cells = putCells(heap, levels, known);
    return steps.map((step) => fitAt(...cells, step));
  });
}

/** How well levels sit on a lattice: by their sign where it is `known` and not 0, else on any of its points. */
export function latticeFit(levels: Plane, step: number, known?: Int8Array): number {
  return latticeFits(levels, [step], known)[0];
}

/** Sharpens a step with every cell. */
export function refineStep(levels: Plane, rough: number, known?: Int8Array): number {
  const steps = range(2 * FINE_STEPS + 1, -FINE_STEPS).map((offset) => rough * FINE_RATIO ** offset);
  const fits = latticeFits(levels, steps, known);
  return steps[fits.indexOf(Math.max(...fits))];
}

/**
 * The step once every sign is known. Smooth cells stop short of the lattice, so a plain picture suggests too small a
 * step, by which its one busy object would read as damaged. Only cells far from zero can tell.
 */
export function knownStep(levels: Plane, rough: number, signs: Int8Array): number {
  const refined = refineStep(levels, rough, signs);
  const cells: number[] = [];
  for (let cell = 0; cell < signs.length; cell++) if (Math.abs(levels.data[cell]) > refined) cells.push(cell);
  const steps = { from: refined, to: refined * MAX_UNDERSTATEMENT, ratio: FINE_RATIO, lead: CONVINCING };
  return bestAgreement(levels, cells, signs, steps).step;
}

/** The bits that a cell carries on average, where the signs are known: what a decoder has to work with. */
export function informationIn(levels: Plane, signs: Int8Array, roughStep: number): number {
  const step = refineStep(levels, roughStep, signs);
  return withKernels(({ lossAt }, heap) => {
    const cells = putCells(heap, levels, signs);
    return (
      1 - Math.min(...CONFIDENCES.map((confidence) => lossAt(...cells, step, confidence))) / signs.length / Math.LN2
    );
  });
}
