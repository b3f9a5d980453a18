/**
 * Finds the template in an area of a file. The power of its peaks gives the scales and the angle whatever the shift and
 * orientation; their phases then give those.
 */
import { nest, WHOLE, type Pixels, type Plane, type Region } from '../../image/pixels.ts';
import { shareIn } from '../../image/cut.ts';
import { compose, onto, uprightRegion, type Homography } from './homography.ts';
import { bestShift, frameToArea, matchInPlace, phaseScore, refine, refineCoarsely, type Match } from './phases.ts';
import { ORIENTATIONS, type Orientation } from './placement.ts';
import { turnedScales, uprightScales, type Scale } from './scales.ts';
import { evenDetail, mixedDifference, type Spectrum } from './spectrum.ts';
import { drawTemplate } from './template.ts';

/** How a sealed picture may lie in a file. */
export interface Pose {
  /** Takes shares of the frame, as it is seen and not as it was sealed, to shares of the file. */
  toFile: Homography;
  orientation: Orientation;
}

/** Where the template shows in an area. */
export interface Sighting {
  /** The likeliest pose, and then others a fraction of a pixel from it. */
  poses: Pose[];
  /** The template is too strong to be chance. */
  certain: boolean;
}

export interface Area {
  spectrum: Spectrum;
  /** Takes its shares to those of the file. */
  toFile: Homography;
  /** Its width over its height, in pixels. */
  aspect: number;
}

/** An edge that is found this near the area's own is taken to be it. */
const SNAP = 0.0012;
/** The template's own error, which is enough to scramble the levels of a very busy picture, and where to try around it. */
const NUDGE = 0.0007;
const NUDGES = [
  [0, 0],
  [1, 1],
  [-1, -1],
  [1, -1],
  [-1, 1],
];
/** In standard deviations of noise. Among 8 orientations 3 is rare; among all shifts and scales, 6.5. */
const [MIN_SCORE_IN_PLACE, MIN_SCORE_ANYWHERE] = [3, 6.5];
/** A template that scores 6.5 has about 5.5 by its phases alone. The few strong peaks of a chart or a weave have less. */
const MIN_PHASE_SCORE = 5;
/** Refining seldom adds more than this to a score. */
const ROUGHNESS = 1.3;
/** Nor do its fine steps add more than this. */
const FINE_GAIN = 0.15;
/** Unsealed photos and pages reach 7.7. From this score, no other scale is tried. */
const CERTAIN = 9;
const SCALES_TRIED = { upright: 2, turned: 5 };
/** In a window the shift is free, which costs more, so the peaks' power must be this high. */
const MIN_WINDOW_SCORE = 4;

function bestAmong({ spectrum, aspect }: Area, scales: Scale[], anywhere = false): Match | undefined {
  let best: Match | undefined;
  for (const scale of scales) {
    const rough = bestShift(spectrum, aspect, scale, anywhere);
    if (rough.score < MIN_SCORE_ANYWHERE - ROUGHNESS) continue;
    if (rough.score < MIN_SCORE_ANYWHERE) {
      if (refineCoarsely(spectrum, aspect, rough).score < MIN_SCORE_ANYWHERE - FINE_GAIN) continue;
    }
    const match = refine(spectrum, aspect, rough);
    if (phaseScore(spectrum, aspect, match) < MIN_PHASE_SCORE) continue;
    if (match.score > (best?.score ?? MIN_SCORE_ANYWHERE)) best = match;
    if (match.score > CERTAIN) break;
  }
  return best;
}

function snapped({ x, y, width, height }: Region): Region {
  const snap = (edge: number, to: number): number => (Math.abs(edge - to) < SNAP ? to : edge);
  const [left, top] = [snap(x, 0), snap(y, 0)];
  return { x: left, y: top, width: snap(x + width, 1) - left, height: snap(y + height, 1) - top };
}

/** Some resamplers move a picture by half a pixel. These are those frames exactly, if the one that was found is near them. */
function halfPixelsNear(found: Region, { width, height }: Pixels): Region[] {
  const distance = (exact: Region): number =>
    Math.hypot(...(['x', 'y', 'width', 'height'] as const).map((side) => exact[side] - found[side]));
  return NUDGES.slice(1)
    .map(([x, y]) => ({ ...WHOLE, x: x / (2 * width), y: y / (2 * height) }))
    .filter((exact) => distance(exact) < 3 * SNAP)
    .sort((a, b) => distance(a) - distance(b))
    .slice(0, 2);
}

function sightingOf(pixels: Pixels, area: Area, match: Match): Sighting {
  const toArea = frameToArea(match, area.aspect);
  const frame = uprightRegion(toArea);
  const nudged = NUDGES.map(([x, y]) => compose(toArea, onto({ ...WHOLE, x: x * NUDGE, y: y * NUDGE })));
  const exact = frame ? [snapped(frame), ...halfPixelsNear(frame, pixels)].map(onto) : [];
  const orientation = ORIENTATIONS[match.orientation];
  const poses = [...exact, ...nudged].map((map) => ({ toFile: compose(area.toFile, map), orientation }));
  return { poses, certain: match.score > CERTAIN };
}

/** Finds a picture that fills most of the area or was cropped to it. The pilots have the last word. */
export function searchUpright(pixels: Pixels, area: Area): Sighting | undefined {
  const inPlace = matchInPlace(area.spectrum);
  const itself: Scale[] = inPlace.score >= MIN_SCORE_IN_PLACE ? [inPlace] : [];
  const match = bestAmong(area, [...uprightScales(area.spectrum, SCALES_TRIED.upright), ...itself]);
  if (match) return sightingOf(pixels, area, match);
  if (itself.length === 0) return undefined;
  return { poses: [{ toFile: area.toFile, orientation: ORIENTATIONS[inPlace.orientation] }], certain: false };
}

/** The same for a picture that was turned by any angle and cut to the area. */
export function searchTurned(pixels: Pixels, area: Area): Sighting | undefined {
  const match = bestAmong(area, turnedScales(area.spectrum, area.aspect, SCALES_TRIED.turned));
  return match && sightingOf(pixels, area, match);
}

/** The frames that the template in a window may belong to, as it repeats with every side. The most overlap comes first. */
export function framesAt(area: Area, window: Region): Region[] {
  const scales = uprightScales(area.spectrum, 1).filter(({ score }) => score > MIN_WINDOW_SCORE);
  const match = bestAmong(area, scales.slice(0, 1), true);
  const frame = match && uprightRegion(compose(area.toFile, frameToArea({ ...match, angle: 0 }, area.aspect)));
  if (!frame) return [];
  return [-1, 0, 1]
    .flatMap((y) => [-1, 0, 1].map((x) => nest(frame, { ...WHOLE, x, y })))
    .filter((moved) => shareIn(window, moved) > 0.1 && shareIn(moved, WHOLE) > 0.4)
    .sort((a, b) => shareIn(window, b) - shareIn(window, a));
}

let template: Plane | undefined;

/** Whether a square plane holds the template as it was sealed. It costs next to nothing, as it searches nothing. */
export function showsTemplate(luma: Plane): boolean {
  if (template?.width !== luma.width - 1) template = mixedDifference(drawTemplate(luma.width));
  const [waves, detail] = [template.data, evenDetail(luma).data];
  let sum = 0;
  let squares = 0;
  for (let at = 0; at < waves.length; at++) {
    const product = waves[at] * detail[at];
    sum += product;
    squares += product * product;
  }
  return sum > MIN_SCORE_ANYWHERE * Math.sqrt(squares);
}
