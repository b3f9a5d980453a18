/** Examines what was obtained, and chooses the result that speaks for what the page shows. */
import type { Proof } from '../../compare/content-match.ts';
import type { Examination, Finding } from '../../pipeline/verdict/finding.ts';
import type { Examined } from '../engine/jobs.ts';
import type { Candidates, Obtained } from './obtain.ts';

/** With `aside`, the result only weighs another, and a quick check will do. */
export type Examine = (file: Blob, aside: boolean) => Promise<Examined>;

const RUNGS: (Proof | undefined)[] = [undefined, 'outline', 'thumbnail', 'original', 'exact'];

export async function examineBest(
  { shown, larger, cover }: Candidates,
  examine: Examine,
): Promise<Obtained & Examined> {
  const examined = async (obtained: Obtained, aside = false): Promise<Obtained & Examined> => ({
    ...obtained,
    ...(await examine(obtained.file, aside)),
  });
  if (cover) {
    // If a seal shows through the cover, the picture is in sight after all, and the cover is no edit of it.
    const result = await examined(cover);
    if (result.examination.finding.kind === 'nothing') return result;
  }
  if (!larger) return examined(shown);
  const [large, small] = [await examined(larger), await examined(shown, true)];
  return outweighs(small.examination, large.examination) ? small : large;
}

/** A larger rendition may add proof to the one shown, but never take a finding away from it. */
function outweighs(shown: Examination, larger: Examination): boolean {
  if (sealOutweighs(shown.finding, larger.finding)) return true;
  if (larger.finding.kind !== 'nothing' && larger.finding.kind !== 'error') return false;
  return shown.credentials?.state === 'invalid' || (Boolean(shown.credentials ?? shown.labels) && !larger.credentials);
}

function sealOutweighs(shown: Finding, larger: Finding): boolean {
  if (shown.kind === 'nothing' || shown.kind === 'error') return false;
  if (shown.kind === 'traces') return larger.kind === 'nothing' || larger.kind === 'error';
  if (!('qr' in larger) || larger.qr.payload !== shown.qr.payload) return true;
  if (shown.kind !== 'seal' || larger.kind !== 'seal') return false;
  if (larger.content?.match !== 'same') return false;
  return shown.content?.match !== 'same' || RUNGS.indexOf(shown.content.proof) > RUNGS.indexOf(larger.content.proof);
}
