/**
 * Quantisation index modulation (QIM), by which a level carries a sign: positive cells sit a quarter step above a
 * multiple of the step, negative ones a quarter below. The photo's own level only picks the multiple, so it does not
 * disturb the reading.
 */
import { mapPlane, type Plane } from '../../image/pixels.ts';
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
/** The log-likelihood of a reading of unknown sign, where a perfect reading has a log-likelihood ratio of 4. */
const BLIND_FIT = SINE.map((reading) => Math.log(Math.cosh(2 * reading)));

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
  return mapPlane(levels, (level, cell) => {
    const nearest = (Math.round(level / step - signs[cell] / 4) + signs[cell] / 4) * step;
    const [distance, depth] = [Math.abs(level - nearest), depths.data[cell]];
    const left = ((1 - depth) * step) / 4 + (1 - DISTORTION_COMPENSATION) * depth * distance;
    return nearest + Math.sign(level - nearest) * Math.min(distance, left);
  });
}

/**
 * Each cell's reading, from -1 to 1: its log-likelihood ratio (LLR) up to a common factor. A cell that a codec
 * flattened reads 0, and so counts as erased.
 */
export function llrsOf(levels: Plane, step: number): Plane {
  return mapPlane(levels, (level) => SINE[slot(level / step)]);
}

/** Agreement of some cells with their signs, in standard deviations of what an unsealed picture gives. */
function agreementOf({ data }: Plane, cells: Int32Array, signs: Int8Array, step: number): number {
  let [agreement, energy] = [0, 1];
  for (let index = 0; index < cells.length; index++) {
    const reading = SINE[slot(data[cells[index]] / step)];
    agreement += reading * signs[cells[index]];
    energy += reading * reading;
  }
  return agreement / Math.sqrt(energy);
}

/** The step that suits the pilots best. It varies with the seal's strength and with any tone change. */
export function findStep(levels: Plane, grid: Grid): { step: number; score: number } {
  let best = { step: MIN_STEP, score: -Infinity };
  for (let step = MIN_STEP; step < MAX_STEP; step *= COARSE_RATIO) {
    const score = agreementOf(levels, grid.pilots, grid.signs, step);
    if (score > best.score) best = { step, score };
  }
  return best;
}

/** How well levels sit on a lattice: by their sign where it is `known` and not 0, else on any of its points. */
export function latticeFit({ data }: Plane, step: number, known?: Int8Array): number {
  let fit = 0;
  for (let cell = 0; cell < data.length; cell++) {
    const at = slot(data[cell] / step);
    fit += known?.[cell] ? 2 * SINE[at] * known[cell] : BLIND_FIT[at];
  }
  return fit;
}

/** Sharpens a step with every cell. */
export function refineStep(levels: Plane, rough: number, known?: Int8Array): number {
  const steps = range(2 * FINE_STEPS + 1, -FINE_STEPS).map((offset) => rough * FINE_RATIO ** offset);
  const fits = steps.map((step) => latticeFit(levels, step, known));
  return steps[fits.indexOf(Math.max(...fits))];
}

/**
 * The step once every sign is known. Smooth cells stop short of the lattice, so a plain picture suggests too small a
 * step, by which its one busy object would read as damaged. Only cells far from zero can tell.
 */
export function knownStep(levels: Plane, rough: number, signs: Int8Array): number {
  const refined = refineStep(levels, rough, signs);
  const cells = Int32Array.from(range(signs.length).filter((cell) => Math.abs(levels.data[cell]) > refined));
  let best = { step: refined, score: agreementOf(levels, cells, signs, refined) + CONVINCING };
  for (let step = refined; step < refined * MAX_UNDERSTATEMENT; step *= FINE_RATIO) {
    const score = agreementOf(levels, cells, signs, step);
    if (score > best.score) best = { step, score };
  }
  return best.step;
}

/** The bits that a cell carries on average, where the signs are known: what a decoder has to work with. */
export function informationIn(levels: Plane, signs: Int8Array, roughStep: number): number {
  const readings = llrsOf(levels, refineStep(levels, roughStep, signs)).data;
  const lost = (scale: number): number =>
    readings.reduce((sum, reading, cell) => sum + Math.log1p(Math.exp(-scale * reading * signs[cell])), 0);
  return 1 - Math.min(...[1.5, 2.2, 3.2, 4.6, 7].map(lost)) / readings.length / Math.LN2;
}
