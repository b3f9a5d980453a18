/**
 * What honest compression leaves in a band, and how far past that each window is. All that sets a window's tolerance
 * comes from the original or is one figure for a large share of the picture, so no edit can raise its own.
 * The figures were measured on training photos, through JPEG, mozjpeg, WebP and AVIF, with shrinking and filters.
 */
import { createPlane, type Plane } from '../../image/pixels.ts';
import type { Band } from './bands.ts';
import type { Measurement } from './measure.ts';

interface Limits {
  /** The median error at JPEG 50 or WebP 75 is `usual * activity ** growth`, in levels. Noise is a multiple of it. */
  usual: number;
  growth: number;
  /** The worst window of an honest copy over the median one. */
  tail: number;
  /** In levels. */
  floor: number;
  /** What clipping leaves, and what an unknown resampler does, as shares of the activity that causes it. */
  clipping: number;
  resampling: number;
  /** With more noise, a small edit could pass for it. */
  maxNoise: number;
}

// prettier-ignore
const LIMITS: Record<Band['kind'], Record<number, Limits>> = {
  luma: {
    0: { usual: 0.7,  growth: 0.6,  tail: 5.3, floor: 4,   clipping: 0.14, resampling: 0.09,  maxNoise: 5 },
    1: { usual: 0.7,  growth: 0.22, tail: 3.3, floor: 1.6, clipping: 0.11, resampling: 0.06,  maxNoise: 2.8 },
    2: { usual: 0.52, growth: 0.08, tail: 3.3, floor: 1.4, clipping: 0.1,  resampling: 0.04,  maxNoise: 3 },
    3: { usual: 0.3,  growth: 0.07, tail: 3.3, floor: 1.8, clipping: 0.08, resampling: 0.02,  maxNoise: 4 },
  },
  colour: {
    1: { usual: 0.9,  growth: 0.5,  tail: 5.2, floor: 4,   clipping: 0.16, resampling: 0.09,  maxNoise: 4 },
    2: { usual: 0.8,  growth: 0.33, tail: 3.6, floor: 2.4, clipping: 0.15, resampling: 0.06,  maxNoise: 3 },
    3: { usual: 0.78, growth: 0.1,  tail: 3.4, floor: 2.4, clipping: 0.13, resampling: 0.04,  maxNoise: 3 },
  },
};

/** Noise is measured apart for each octave of activity that has this share of the windows, and this many. */
const CLASS = { count: 9, share: 0.04, windows: 12 };
/** About how many windows are looked at for that. */
const SURVEY = 8000;
/** A lossless copy is held to what JPEG 75 leaves. */
const MIN_NOISE = 0.7;
/** In a faded copy, edits are as much fainter as the picture is. The least tolerance follows, down to what rounding leaves. */
const MIN_FADING = 0.4;
/** Past this multiple of `maxNoise` no seal survives, so what looks like noise is another picture. */
const HOPELESS = 1.5;
/** Resampling errors grow by these factors: after a curve or a filter, after sharpening, and where a copy aliases. */
const WIDER = { filtered: 2, sharpened: 3, aliased: 4.5 };
/** The miss of a fitted curve in levels, and that of a colour filter as a share of the distance from grey. */
const [CURVE_ERROR, FILTER_ERROR] = [1.5, 0.1];
/** A copy that keeps this much of a wave of six pixels was sharpened. Resamplers and codecs stay under 1.05. */
export const SHARPENED = 1.12;

export interface Excess {
  /** By window: the error over its tolerance. */
  ratios: Plane;
  /** The noise over the most that is allowed. */
  noise: number;
}

function median(values: number[]): number {
  return Float32Array.from(values).sort()[values.length >> 1] ?? 0;
}

/** Quarter octaves of the activity, which is held squared. */
function gradeOf(squared: number): number {
  const whole = (1 + squared) | 0;
  const octave = 31 - Math.clz32(whole);
  return Math.min(4 * CLASS.count - 1, 2 * octave + (octave > 0 ? (whole >> (octave - 1)) & 1 : 0));
}

/** By class, or `undefined` for one that is too rare to tell. `unexplained` is a window's squared noise. */
function survey(
  { error, activity }: Band,
  unexplained: (at: number) => number,
): { classes: (number | undefined)[]; all: number } {
  const found = Array.from({ length: CLASS.count }, (): number[] => []);
  const stride = Math.floor(error.data.length / SURVEY) | 1;
  for (let at = 0; at < error.data.length; at += stride) {
    if (error.data[at] > 0) found[gradeOf(activity.data[at]) >> 2].push(unexplained(at));
  }
  const least = Math.max(CLASS.windows, (CLASS.share * error.data.length) / stride);
  const classes = found.map((values) => (values.length >= least ? Math.sqrt(median(values)) : undefined));
  return { classes, all: Math.sqrt(median(found.flat())) };
}

export function excessOf(band: Band, { tone, response, resampler, colourfulness }: Measurement): Excess {
  const limits = LIMITS[band.kind][band.level];
  const [errors, activity, clipping] = [band.error.data, band.activity.data, band.clipping.data];
  const colours = colourfulness?.[band.level].data;
  const sharpening = Math.max(1, response(6));
  const widening = Math.max(
    tone.kind === 'tone' ? 1 : WIDER.filtered,
    sharpening > SHARPENED ? WIDER.sharpened : 1,
    resampler === 'sampled' ? WIDER.aliased : 1,
  );
  const [ofClipping, ofActivity] = [(limits.clipping * sharpening) ** 2, (limits.resampling * widening) ** 2];
  const ofCurve = tone.kind === 'tone' ? 0 : CURVE_ERROR ** 2;
  const slack = (at: number): number =>
    ofCurve + ofClipping * clipping[at] + ofActivity * activity[at] + (colours ? FILTER_ERROR ** 2 * colours[at] : 0);
  const usual = Array.from({ length: 4 * CLASS.count }, (_, grade) => {
    return (limits.usual * 2 ** ((limits.growth * (grade + 0.5)) / 4)) ** 2;
  });

  const { classes, all } = survey(
    band,
    (at) => Math.max(0, errors[at] - slack(at) / limits.tail ** 2) / usual[gradeOf(activity[at])],
  );
  const gain = Math.max(0.01, Math.min(1, tone.gain));
  const fading = Math.max(MIN_FADING, gain);
  const [least, floor] = [MIN_NOISE * fading, limits.floor * fading];
  const most = Math.min(HOPELESS * limits.maxNoise, Math.max(limits.maxNoise, 2 * all));
  const noises = classes.map((own, index) => {
    const others = classes.map((noise, at) => ({ noise, gap: Math.abs(at - index - 0.1) }));
    const nearest = others.filter(({ noise }) => noise !== undefined).sort((a, b) => a.gap - b.gap)[0]?.noise;
    return Math.min(most, own === undefined ? Math.max(1, nearest ?? 1) : Math.max(least, own));
  });
  const allowed = usual.map((squared, grade) => squared * (limits.tail * noises[grade >> 2]) ** 2 + floor ** 2);

  const ratios = createPlane(band.error.width, band.error.height);
  const { data } = ratios;
  for (let at = 0; at < data.length; at++) {
    data[at] = Math.sqrt(Math.max(0, errors[at]) / (allowed[gradeOf(activity[at])] + slack(at)));
  }
  return { ratios, noise: Math.max(least, ...classes.map((noise) => noise ?? 0)) / gain / limits.maxNoise };
}
