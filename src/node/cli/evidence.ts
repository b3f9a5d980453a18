/** The evidence that the popup shows, as PNG files. */
import { flatten } from '../../image/files/channels.ts';
import type { Pixels } from '../../image/pixels.ts';
import { fitWithin } from '../../image/resize.ts';
import { drawComparison } from '../../pipeline/evidence/coarse.ts';
import { drawCutOff, drawPair, drawSideBySide } from '../../pipeline/evidence/original.ts';
import { drawQr } from '../../pipeline/evidence/qr.ts';
import { drawRegions } from '../../pipeline/evidence/regions.ts';
import type { Compared, UsedOriginal } from '../../pipeline/original/compare.ts';
import type { Finding } from '../../pipeline/verdict/finding.ts';
import { encodePng } from '../codec.ts';

const MAX_OVERLAY_SIDE = 2048;

export interface EvidencePicture {
  /** Follows the checked file's name. */
  suffix: string;
  png: Uint8Array;
}

type Drawing = [kind: string, pixels: Pixels];

/** Whichever of the QR, the changed regions, the two coarse pictures and the original there are. */
async function drawFinding(
  finding: Finding,
  used: UsedOriginal | undefined,
  copy: () => Promise<Pixels>,
): Promise<Drawing[]> {
  if (!('qr' in finding)) return [];
  const pictures: Drawing[] = [];
  if (finding.qr.clean) pictures.push(['qr', drawQr(finding.qr.clean)]);
  if (finding.qr.extracted) pictures.push(['qr-extracted', drawQr(finding.qr.extracted)]);
  if (finding.kind === 'seal' && finding.content && finding.content.match !== 'same') {
    const { content, claim } = finding;
    if (content.regions.length > 0)
      pictures.push(['changes', drawRegions(fitWithin(await copy(), MAX_OVERLAY_SIDE), content.regions)]);
    pictures.push(['signed-and-seen', drawComparison(content, claim)]);
  }
  if (used) {
    const pair = { original: flatten(used.pixels), copy: flatten(await copy()) };
    const side = Math.min(MAX_OVERLAY_SIDE, Math.max(pair.copy.width, pair.copy.height));
    pictures.push(['original-and-copy', drawSideBySide(drawPair(pair, used.outcome, side))]);
    const cutOff = drawCutOff(used.pixels, used.outcome, MAX_OVERLAY_SIDE);
    if (cutOff) pictures.push(['cut-off', cutOff]);
  }
  return pictures;
}

/** The pictures of a file's further seals are numbered from 2, in the order of `others`. */
export async function drawEvidence(
  { examination, originals }: Compared,
  decode: () => Promise<Pixels>,
): Promise<EvidencePicture[]> {
  let copy: Promise<Pixels> | undefined;
  const pictures: EvidencePicture[] = [];
  for (const [index, finding] of [examination.finding, ...(examination.others ?? [])].entries()) {
    const seal = index === 0 ? '' : `.seal-${index + 1}`;
    for (const [kind, pixels] of await drawFinding(finding, originals?.get(finding), () => (copy ??= decode()))) {
      pictures.push({ suffix: `${seal}.${kind}.png`, png: await encodePng(pixels) });
    }
  }
  return pictures;
}
