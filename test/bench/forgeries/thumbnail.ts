/**
 * The strongest forger that we know against format 2. They recover the signed thumbnail as a verifier does, fit the
 * outline, stay just under each ceiling, use the whole width of each bin, and spend the parity's repairs.
 */
import { recoveries } from '../../../src/compare/thumbnail-recovery.ts';
import { REPAIR } from '../../../src/compare/thumbnail.ts';
import { boxBlur } from '../../../src/image/blur.ts';
import { channelsOf } from '../../../src/image/channel.ts';
import { createPlane, type Pixels } from '../../../src/image/pixels.ts';
import { nodeRuntime } from '../../../src/node/runtime.ts';
import type { Statement } from '../../../src/provenance/statement.ts';
import { readPayload } from '../../../src/provenance/read.ts';
import { lowerEdge, upperEdge, type SignedBins } from '../../../src/provenance/thumbnail/bins.ts';
import { ceilingsOf, COLOUR_WEIGHT, REGIONS } from '../../../src/provenance/thumbnail/ceilings.ts';
import { measureThumbnail, MIXES } from '../../../src/provenance/thumbnail/measure.ts';
import { holdWithin } from '../../../src/provenance/thumbnail/nudge.ts';
import { encodeGrid, gridFor } from '../../../src/watermark/code/grid.ts';
import { encodePattern } from '../../../src/watermark/code/qr.ts';
import { residualFor } from '../../../src/watermark/embed.ts';
import { addResidual } from '../../../src/watermark/residual.ts';
import { stepsOf, workingCopy } from '../../../src/watermark/strength.ts';
import { AS_SEALED } from '../../../src/watermark/sync/placement.ts';
import { mapColours } from '../raster.ts';
import { statusOf } from '../signer.ts';
import type { Materials } from './materials.ts';
import { fittedOnce } from './outline.ts';

const ROUNDS = 6;
/** Cells that are pushed out of their bins. The verifier solves for 232, and the forger's own errors need a few. */
const REPAIRS = 200;
/** What the watermark adds to an edge, in grey levels. */
const WATERMARK = 6;

export interface ForgerOptions {
  /** In grey levels, from each limit. A forgery that must survive a feed's JPEG needs about 0.9, and no repairs. */
  margin?: number;
  repairs?: boolean;
}

function signedIn({ sealed, payload }: Materials): SignedBins & { statement: Statement } {
  const reading = readPayload(payload);
  if (reading.kind !== 'seal' || !reading.statement.thumbnail) throw new Error('The payload holds no thumbnail.');
  const { statement } = reading;
  const [recovered] = recoveries(sealed, AS_SEALED, statement, statement.thumbnail!, () => []);
  return { ...recovered, statement };
}

/** A repair goes to the cells nearest an edge, so to steer the repairs, all other cells are kept further in. */
function limitsFor({ quantiser, bins }: SignedBins, wanted: Pixels, { margin = 0.2, repairs = true }: ForgerOptions) {
  const { values } = measureThumbnail(wanted);
  const lows = values.map((_, cell) => lowerEdge(quantiser, cell, bins[cell]));
  const highs = values.map((_, cell) => upperEdge(quantiser, cell, bins[cell]));
  const strain = values.map((value, cell) => Math.max(lows[cell] - value, value - highs[cell]));
  const byStrain = [...strain.keys()].sort((a, b) => strain[b] - strain[a]);
  // Where far more cells are strained than can be repaired, the bins' whole width is worth more.
  const spent = new Set(repairs && strain[byStrain[2 * REPAIRS]] < 1 ? byStrain.slice(0, REPAIRS) : []);
  const inset = (cell: number) => margin + (spent.has(cell) ? -REPAIR.levels : spent.size > 0 ? REPAIR.levels : 0);
  return holdWithin(
    lows.map((low, cell) => low + inset(cell)),
    highs.map((high, cell) => high - inset(cell)),
  );
}

/** Clips each plane's departure from its local mean wherever a ceiling was signed. */
function underCeilings(pixels: Pixels, heights: Float32Array, spare: number): Pixels {
  const { width, height } = pixels;
  const radius = Math.round((4 * Math.sqrt(width * height)) / 384);
  const [y, cb, cr] = channelsOf(pixels, MIXES, Infinity).map(({ plane }, index) => {
    const mean = boxBlur(boxBlur(plane, radius), radius).data;
    return plane.data.map((value, at) => {
      const region =
        Math.floor((REGIONS * Math.floor(at / width)) / height) * REGIONS +
        Math.floor((REGIONS * (at % width)) / width);
      const most = (heights[region] - spare) / (index === 0 ? 1 : COLOUR_WEIGHT);
      return value - mean[at] - Math.max(-most, Math.min(most, value - mean[at]));
    });
  });
  const [ofBlue, ofRed] = [
    [0, -0.344, 1.772],
    [1.402, -0.714, 0],
  ];
  return mapColours(
    pixels,
    (value, at) => value - y[at >> 2] - ofBlue[at & 3] * cb[at >> 2] - ofRed[at & 3] * cr[at >> 2],
  );
}

/** `wanted` must have the size of `materials.sealed`. The result need not verify. */
export async function fittedToThumbnail(
  materials: Materials,
  wanted: Pixels,
  options: ForgerOptions = {},
): Promise<Pixels> {
  const signed = signedIn(materials);
  const { outline } = signed.statement;
  const hold = limitsFor(signed, wanted, options);
  const heights = ceilingsOf(signed, outline.texture);
  let pixels = wanted;
  for (let round = 0; round < ROUNDS; round++) {
    pixels = underCeilings(
      fittedOnce(pixels, outline, 'texture') ?? pixels,
      heights,
      WATERMARK + 8 * (options.margin ?? 0),
    );
    pixels = addResidual(pixels, hold()(pixels, createPlane(192, 192)));
  }
  const pattern = encodePattern(materials.payload);
  const signs = encodeGrid(gridFor(pattern.size), pattern);
  const steps = stepsOf(pixels, 'default');
  return addResidual(pixels, await residualFor(nodeRuntime().network, workingCopy(pixels), signs, steps, hold()));
}

/** The boldest forgery that verifies: the wanted change is faded until one does. */
export async function boldestForgery(materials: Materials, wanted: Pixels): Promise<Pixels | undefined> {
  const signed = materials.sealed.data;
  for (const [share, options] of [
    [1, {}],
    [1, { margin: 0.6, repairs: false }],
    [0.6, { margin: 0.4 }],
    [0.3, { margin: 0.6, repairs: false }],
  ] as const) {
    const faded = mapColours(wanted, (value, at) => signed[at] + share * (value - signed[at]));
    const forged = await fittedToThumbnail(materials, faded, options);
    if ((await statusOf(forged)) === 'verified') return forged;
  }
  return undefined;
}

/** How much of the wanted change a forgery shows, from 0 to 1: its projection on that change. */
export function shareKept({ data: sealed }: Pixels, { data: wanted }: Pixels, { data: forged }: Pixels): number {
  let [both, energy] = [0, 0];
  for (let at = 0; at < sealed.length; at++) {
    both += (forged[at] - sealed[at]) * (wanted[at] - sealed[at]);
    energy += (wanted[at] - sealed[at]) ** 2;
  }
  return both / energy;
}

/** In grey levels, between the cells of two pictures' thumbnails. */
export function thumbnailDistance(a: Pixels, b: Pixels): { rms: number; most: number } {
  const [first, second] = [a, b].map((pixels) => measureThumbnail(pixels).values);
  const gaps = first.map((value, cell) => Math.abs(value - second[cell]));
  return { rms: Math.hypot(...gaps) / Math.sqrt(gaps.length), most: Math.max(...gaps) };
}
