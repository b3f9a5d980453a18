/** The evidence that the popup shows, as PNG files. */
import type { Pixels } from '../../image/pixels.ts';
import { fitWithin } from '../../image/resize.ts';
import { drawComparison } from '../../pipeline/evidence/coarse.ts';
import { drawQr } from '../../pipeline/evidence/qr.ts';
import { drawRegions } from '../../pipeline/evidence/regions.ts';
import type { Finding } from '../../pipeline/verdict/finding.ts';
import { encodePng } from '../codec.ts';

const MAX_OVERLAY_SIDE = 2048;

export interface EvidencePicture {
  /** Follows the checked file's name. */
  suffix: string;
  png: Uint8Array;
}

/** Whichever of the QR, the changed regions and the two coarse pictures the finding has. */
export async function drawEvidence(finding: Finding, decode: () => Promise<Pixels>): Promise<EvidencePicture[]> {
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
  return Promise.all(
    pictures.map(async ([kind, pixels]) => ({ suffix: `.${kind}.png`, png: await encodePng(pixels) })),
  );
}
