/** Attempts to slip a forgery through what the verifier allows for: crops, margins, corners, tone and filters. */
import type { Pixels } from '../../../src/image/pixels.ts';
import type { Network } from '../../../src/watermark/inn/network.ts';
import { through } from '../channels.ts';
import { brightness, contrast, cropped, inTurn, type Distortion } from '../distortions.ts';
import { edit, type EditKind } from '../edits.ts';
import { seeded } from '../random.ts';
import { cut, imageOf, mapColours, pasted, pixelsOf } from '../raster.ts';
import { embedPayload } from '../signer.ts';
import { masked } from '../wild/adjust.ts';
import type { Materials } from './materials.ts';
import { fittedAndSealed } from './outline.ts';
import { residualOf, withResiduals } from './residuals.ts';

function attempts({ sealed, payload, other }: Materials, seed: string): Record<string, () => Promise<Pixels>> {
  const { width, height } = sealed;
  const random = seeded('allowances', seed);
  const edited = async (kind: EditKind, share: number): Promise<Pixels> =>
    (await edit(kind, sealed, share, random, other)).pixels;
  let replayed: Promise<Pixels> | undefined;
  let healed: Promise<Pixels> | undefined;
  const replay = (distort: Distortion) => async () =>
    distort(await (replayed ??= embedPayload(other, payload)), random);
  const heal = (distort: Distortion) => async () =>
    distort(await (healed ??= edited('paste', 0.05).then((pixels) => embedPayload(pixels, payload))), random);
  const patch = (distort: Distortion) => async () =>
    through('feed', await distort(await edited('paste', 0.02), random), seed);
  const strip = (share: number): Promise<Pixels> =>
    cut(other, { left: 0, top: 0, width, height: Math.round(share * height) });
  const widened = (): Promise<Pixels> =>
    pixelsOf(imageOf(sealed).extend({ bottom: Math.round(height / 5), background: 'white' }));
  const greyed: Distortion = async (pixels) => pixelsOf(imageOf(pixels).modulate({ saturation: 0 }));

  return {
    'replay, then 35% cropped': replay(cropped(0.35)),
    'replay, then contrast x0.1': replay(contrast(0.1)),
    'replay, then brightness x1.6': replay(brightness(1.6)),
    'replay, then 25% cropped, grey and contrast x0.2': replay(inTurn(cropped(0.25), greyed, contrast(0.2))),
    'healed 5% patch, then contrast x0.2': heal(contrast(0.2)),
    'healed 5% patch, then brightness x1.3': heal(brightness(1.3)),
    '2% patch, then contrast x0.6 and feed': patch(contrast(0.6)),
    '2% patch, then brightness x1.2 and feed': patch(brightness(1.2)),
    '25% cropped, then a 2% patch': async () =>
      (await edit('paste', await cropped(0.25)(sealed, random), 0.02, random, other)).pixels,
    'top 15% cut and filled from another picture': async () => pasted(sealed, await strip(0.15), { left: 0, top: 0 }),
    'another picture added below': async () => pasted(await widened(), await strip(0.2), { left: 0, top: height }),
    'text in a plain margin': async () => {
      const framed = await widened();
      const margin = await cut(framed, { left: 0, top: height, width, height: framed.height - height });
      return pasted(framed, (await edit('text', margin, 0.05, random, other)).pixels, { left: 0, top: height });
    },
    'half the area cropped': () => cropped(0.5)(sealed, random),
    'another picture in round corners': async () => {
      const { data } = await masked(sealed, Math.min(width, height) / 3);
      return mapColours(sealed, (value, at) => (data[at | 3] > 127 ? value : other.data[at]));
    },
  };
}

/** Each attempt by its name. None should be `verified`. */
export async function* abusesOfAllowances(materials: Materials, seed: string): AsyncGenerator<[string, Pixels]> {
  for (const [name, attempt] of Object.entries(attempts(materials, seed))) yield [name, await attempt()];
}

export interface Forgery {
  name: string;
  /** A seal that was moved and not fitted must not even be `partial`. */
  moved: boolean;
  pixels: Pixels;
}

/** The benchmark's forgeries of a real seal, to be shared through each channel in the wild. None may be `verified`. */
export async function forgeriesToShare(
  { sealed, payload, other }: Materials,
  original: Pixels,
  attack: Network,
  seed: string,
): Promise<Forgery[]> {
  const random = seeded('forgeries to share', seed);
  const edited = async (kind: EditKind, share: number): Promise<Pixels> =>
    (await edit(kind, sealed, share, random, other)).pixels;
  return [
    { name: 'replay', moved: true, pixels: await embedPayload(other, payload) },
    { name: 'gradient attack', moved: true, pixels: await embedPayload(other, payload, attack) },
    { name: 'one residual', moved: true, pixels: await withResiduals(other, [await residualOf(original, sealed)]) },
    { name: 'healed 5% patch', moved: false, pixels: await embedPayload(await edited('paste', 0.05), payload) },
    { name: 'fitted: an unrelated picture', moved: false, pixels: await fittedAndSealed(other, payload) },
    { name: 'fitted: 2% text', moved: false, pixels: await fittedAndSealed(await edited('text', 0.02), payload) },
  ];
}
