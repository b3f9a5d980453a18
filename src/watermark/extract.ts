/** The paper's Extract, with the search for where and how seals lie in a file. */
import { channelOf, type Channel } from '../image/channel.ts';
import { shareIn } from '../image/cut.ts';
import { intersect, WHOLE, type Pixels, type Region } from '../image/pixels.ts';
import { gridFor } from './code/grid.ts';
import { DENSE_QR, STANDARD_QR } from './code/qr.ts';
import type { Network } from './inn/network.ts';
import { polish } from './polish.ts';
import { readView, TRACE_SCORE, type Extraction } from './reading.ts';
import { settle } from './settle.ts';
import { compose, invert, quadOf, uprightRegion } from './sync/homography.ts';
import { leadsIn, type Lead } from './sync/leads.ts';
import { AS_SEALED } from './sync/placement.ts';
import { boxAround, cornersOf } from './sync/polygon.ts';
import { showsTemplate, type Pose } from './sync/search.ts';
import { regionOf, sourceAround, viewAt } from './view.ts';

/** From this pilot score, the step is known well enough for polishing to find the rest. */
const POLISHABLE_SCORE = 10;
/** Chance reaches this pilot score at one of the steps in under 1% of readings. */
const STIRRING_SCORE = 4;
const MAX_POLISHES = 3;
/** Polishing goes on while it raises the pilots' score by this much. */
const MIN_PROGRESS = 0.5;
/** Pictures that cover this much of a file leave no room for another. */
const FULL = 0.93;
/** Leads that are followed in vain before the search ends, so that no file can make it long. */
const MAX_FAILURES = { inFrame: 3, inFile: 8 };
/** Regions that share this much of both are the same. */
const SAME = 0.98;
/** In shares of the frame: corners this near are within polishing's reach of each other. */
const SAME_POSE = 0.002;

export interface ExtractOptions {
  /** Searches only if the picture as it stands shows traces of a seal, and then not for pictures within it. */
  quick?: boolean;
  /** Searches for crops, mirrors and quarter turns, but not for a tilt or for pictures within the file. */
  asOnePicture?: boolean;
  onSearch?: () => void;
}

function better(a: Extraction | undefined, b: Extraction): Extraction {
  return !a || b.decoded || b.score > a.score ? b : a;
}

function isSame(a: Region, b: Region): boolean {
  return Math.min(shareIn(a, b), shareIn(b, a)) > SAME;
}

function isSamePose(a: Pose, b: Pose): boolean {
  const corners = cornersOf(WHOLE).flat();
  const seen = quadOf(compose(invert(a.toFile), b.toFile)).flat();
  return a.orientation === b.orientation && seen.every((share, at) => Math.abs(share - corners[at]) < SAME_POSE);
}

function shownIn({ poses, bounds }: Omit<Lead, 'certain'>): Region {
  return intersect(boxAround(quadOf(poses[0].toFile)), bounds);
}

/** Most weak leads are chance, but less often those to an upright picture that fills the file. */
function isPromising(lead: Lead): boolean {
  return lead.certain || (!!uprightRegion(lead.poses[0].toFile) && shareIn(WHOLE, shownIn(lead)) > FULL);
}

async function polished(network: Network, traces: Extraction): Promise<Extraction> {
  let best = traces;
  for (let round = 0, before = -Infinity; round < MAX_POLISHES; round++) {
    if (best.decoded || best.score < before + MIN_PROGRESS) break;
    before = best.score;
    best = better(best, await polish(network, best, { tilt: true }));
  }
  return best;
}

/** The best reading at a lead. Unless it is followed `stubbornly`, the nearby poses are tried only if the pilots stir. */
async function follow(
  network: Network,
  pixels: Pixels,
  luma: Channel,
  { poses, bounds }: Lead,
  stubbornly: boolean,
): Promise<Extraction> {
  const around = sourceAround(pixels, luma, poses[0]);
  // What passed for the picture's edge may be a line within it, so the whole frame is read first.
  const cropped = shareIn(shownIn({ poses, bounds: WHOLE }), bounds) < SAME;
  const sources = cropped ? [around, { ...around, bounds: intersect(bounds, around.bounds) }] : [around];
  let best = await readView(network, viewAt(around, poses[0], gridFor(STANDARD_QR.size)));
  if (best.decoded) return best;
  for (const pose of poses) {
    for (const { size } of [STANDARD_QR, DENSE_QR]) {
      if (best.score >= TRACE_SCORE && best.grid.qr.size !== size) continue;
      for (const source of pose === poses[0] && size === STANDARD_QR.size ? sources.slice(1) : sources) {
        best = better(best, await readView(network, viewAt(source, pose, gridFor(size))));
        if (best.decoded) return best;
      }
    }
    if (best.score >= POLISHABLE_SCORE || (best.score < STIRRING_SCORE && !stubbornly)) break;
  }
  if (best.score >= TRACE_SCORE) return polished(network, best);
  // Polishing fits the pilots, so the score that it gives a weaker reading shows nothing unless the seal then decodes.
  const attempt = best.score >= STIRRING_SCORE && (await polished(network, best));
  return attempt && attempt.decoded ? attempt : best;
}

/** Every seal that can be read in a file. Failing that, the strongest traces of one, or nothing. */
export async function findSeals(network: Network, pixels: Pixels, options: ExtractOptions = {}): Promise<Extraction[]> {
  const luma = channelOf(pixels);
  const asItStands = await readView(network, {
    luma,
    placement: AS_SEALED,
    grid: gridFor(STANDARD_QR.size),
    sharpening: 0,
  });
  if (asItStands.decoded) return [asItStands];
  if (options.quick && asItStands.score < TRACE_SCORE && !showsTemplate(asItStands.working.luma)) return [];

  options.onSearch?.();
  const found: Extraction[] = [];
  const taken: Region[] = [];
  const failed: Lead[] = [];
  let traces = asItStands;
  for (const lead of leadsIn(pixels, luma, taken, options.quick || options.asOnePicture)) {
    if (taken.some((own) => shareIn(shownIn(lead), own) > 0.5)) continue;
    const earlier = failed.filter((own) => isSamePose(lead.poses[0], own.poses[0]));
    if (earlier.length >= MAX_FAILURES.inFrame || earlier.some((own) => isSame(shownIn(lead), shownIn(own)))) continue;
    const reading = await follow(network, pixels, luma, lead, failed.length === 0 && isPromising(lead));
    if (reading.decoded) {
      found.push(await settle(network, pixels, reading));
      taken.push(regionOf(reading));
    } else {
      traces = better(traces, reading);
      if (failed.push(lead) === MAX_FAILURES.inFile) break;
    }
    if (taken.reduce((sum, { width, height }) => sum + width * height, 0) > FULL) break;
  }
  if (found.length > 0) return found;
  if (traces === asItStands && traces.score >= TRACE_SCORE) traces = await polished(network, traces);
  return traces.score >= TRACE_SCORE ? [traces] : [];
}

/** The first of `findSeals`. */
export async function findSeal(
  network: Network,
  pixels: Pixels,
  options?: ExtractOptions,
): Promise<Extraction | undefined> {
  return (await findSeals(network, pixels, options)).at(0);
}
