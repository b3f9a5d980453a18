/** The comparison with an original, and the pictures that show it. */
import { flatten } from '../../image/files/channels.ts';
import type { Pixels, Region } from '../../image/pixels.ts';
import { closeUpsOf, drawCutOff, drawPair } from '../../pipeline/evidence/original.ts';
import { compareWithOriginals } from '../../pipeline/original/compare.ts';
import { wasCompared, type ComparedOriginal } from '../../pipeline/original/outcome.ts';
import type { Runtime } from '../../pipeline/runtime.ts';
import type { Examination } from '../../pipeline/verdict/finding.ts';
import { previewUrl } from './preview.ts';

/** Long sides in pixels. */
const SIDES = { pair: 800, closeUp: 360, cutOff: 480 };

/** `data:` URLs of two pictures in register. */
export interface PicturePair {
  original: string;
  copy: string;
}

export interface ComparisonPictures extends PicturePair {
  closeUps: PicturePair[];
  /** The whole original, hatched where a crop cut it off. */
  cutOff?: string;
}

export interface Comparison {
  examination: Examination;
  comparison?: ComparisonPictures;
}

async function draw(
  copy: Pixels,
  original: Pixels,
  outcome: ComparedOriginal,
  changes: Region[],
): Promise<ComparisonPictures> {
  const opaque = { original: flatten(original), copy: flatten(copy) };
  const pairAt = async (side: number, window?: Region): Promise<PicturePair> => {
    const pair = drawPair(opaque, outcome, side, window);
    return { original: await previewUrl(pair.original, side), copy: await previewUrl(pair.copy, side) };
  };
  const cutOff = drawCutOff(original, outcome, SIDES.cutOff);
  return {
    ...(await pairAt(Math.min(SIDES.pair, Math.max(copy.width, copy.height)))),
    closeUps: await Promise.all(closeUpsOf(copy, changes).map((window) => pairAt(SIDES.closeUp, window))),
    cutOff: cutOff && (await previewUrl(cutOff, SIDES.cutOff)),
  };
}

/** `examined` is what a check found in `copy`. */
export async function compareAndDraw(
  runtime: Runtime,
  examined: Examination,
  copy: Pixels,
  candidate: { source?: string; bytes: Uint8Array },
): Promise<Comparison> {
  const { examination, original } = await compareWithOriginals(
    runtime,
    examined,
    async () => copy,
    () => [candidate],
  );
  const { finding, original: outcome } = examination;
  if (!original || !wasCompared(outcome) || finding.kind !== 'seal') return { examination };
  const changes = finding.content?.regions.filter(({ source }) => source === 'original') ?? [];
  return { examination, comparison: await draw(copy, original, outcome, changes) };
}
