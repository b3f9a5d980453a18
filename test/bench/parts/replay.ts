/** Replay: a trusted signer's QR, embedded in another picture with the product's own `embed`. */
import { basename } from 'node:path';
import { withMaterials } from '../forgeries/materials.ts';
import { everyNth, indexOf, othersOf, type Outcome, type Part, type Photo } from '../part.ts';
import { readSmall } from '../photos.ts';
import { resized } from '../raster.ts';
import { embedPayload, payloadFor, statusOf } from '../signer.ts';
import { tallies } from '../tables.ts';

/** 118 photos then make 2,006 pairs. */
const OTHERS = 17;
/** Of the forgery, in pixels: the least that can be sealed, as the pairs are many. */
const SHORT_SIDE = 256;

/** The other picture is stretched to the signed proportions, which would otherwise give it away. */
async function replayed(name: string, payload: Uint8Array, signed: Photo, target: Photo): Promise<Outcome> {
  const { width, height } = await readSmall(signed);
  const scale = SHORT_SIDE / Math.min(width, height);
  const carrier = await resized(await readSmall(target), width * scale, height * scale);
  return { name, status: await statusOf(await embedPayload(carrier, payload)) };
}

export const replay: Part = {
  name: 'replay',
  needsSealed: true,
  photos: (setting) => everyNth(setting, 1),
  run: (photo, setting) =>
    withMaterials(photo, setting, async ({ payload }) => {
      const outcomes: Outcome[] = [];
      if (indexOf(photo, everyNth(setting, 6)) >= 0) {
        outcomes.push(await replayed('control, named: into a small copy of the same picture', payload, photo, photo));
      }
      for (const target of othersOf(photo, setting, OTHERS)) {
        outcomes.push(await replayed('into an unrelated picture', payload, photo, target));
      }
      return outcomes;
    }),
  report: tallies,
};

function subjectOf({ name }: Photo): string {
  return basename(name).replace(/_\d+\.\w+$/, '');
}

export const views: Part = {
  name: 'views',
  photos: (setting) => setting.views,
  async run(photo, setting) {
    const same = setting.views.filter((view) => subjectOf(view) === subjectOf(photo));
    if (same.length < 2) return [];
    const next = same[(indexOf(photo, same) + 1) % same.length];
    return [await replayed('into the next view of the subject', payloadFor(await readSmall(photo)), photo, next)];
  },
  report: tallies,
};
