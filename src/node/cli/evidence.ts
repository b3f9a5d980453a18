/** The evidence that the popup shows, as PNG files. */
import { flatten } from '../../image/files/channels.ts';
import type { Pixels } from '../../image/pixels.ts';
import { fitWithin } from '../../image/resize.ts';
import { drawComparison } from '../../pipeline/evidence/coarse.ts';
import { drawCutOff, drawPair, drawSideBySide } from '../../pipeline/evidence/original.ts';
import { drawQr } from '../../pipeline/evidence/qr.ts';
import { drawRegions } from '../../pipeline/evidence/regions.ts';
import type { Compared } from '../../pipeline/original/compare.ts';
import { wasCompared } from '../../pipeline/original/outcome.ts';
import { encodePng } from '../codec.ts';

const MAX_OVERLAY_SIDE = 2048;

export interface EvidencePicture {
  /** Follows the checked file's name. */
  suffix: string;
  png: Uint8Array;
}

/** Whichever of the QR, the changed regions, the two coarse pictures and the original there are. */
export async function drawEvidence(
  { examination, original }: Compared,
  decode: () => Promise<Pixels>,
): Promise<EvidencePicture[]> {
  const { finding, original: outcome } = examination;
  if (!('qr' in finding)) return [];
  const pictures: [string, Pixels][] = [];
  if (finding.qr.clean) pictures.push(['qr', drawQr(finding.qr.clean)]);
  if (finding.qr.extracted) pictures.push(['qr-extracted', drawQr(finding.qr.extracted)]);
  if (finding.kind === 'seal' && finding.content && finding.content.match !== 'same') {
    const { content, claim } = finding;
    if (content.regions.length > 0)
      pictures.push(['changes', drawRegions(fitWithin(await decode(), MAX_OVERLAY_SIDE), content.regions)]);
    pictures.push(['signed-and-seen', drawComparison(content, claim)]);
  }
  if (original && wasCompared(outcome)) {
    const pair = { original: flatten(original), copy: flatten(await decode()) };
    const side = Math.min(MAX_OVERLAY_SIDE, Math.max(pair.copy.width, pair.copy.height));
    pictures.push(['original-and-copy', drawSideBySide(drawPair(pair, outcome, side))]);
    const cutOff = drawCutOff(original, outcome, MAX_OVERLAY_SIDE);
    if (cutOff) pictures.push(['cut-off', cutOff]);
  }
  return Promise.all(
    pictures.map(async ([kind, pixels]) => ({ suffix: `.${kind}.png`, png: await encodePng(pixels) })),
  );
}
