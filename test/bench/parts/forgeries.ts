/** The paper's forgeries, changed payloads, abuse of the allowances, and pictures that carry no seal. */
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import * as ort from 'onnxruntime-web';
import type { Pixels } from '../../../src/image/pixels.ts';
import { nodeRuntime } from '../../../src/node/runtime.ts';
import type { Network } from '../../../src/watermark/inn/network.ts';
import { ortNetwork } from '../../../src/watermark/inn/ort-network.ts';
import { through } from '../channels.ts';
import { abusesOfAllowances } from '../forgeries/allowances.ts';
import { withMaterials } from '../forgeries/materials.ts';
import { gradientAttack, linearSubstitute } from '../forgeries/networks.ts';
import { captionOnlyPayload, malleated, statusOfPayload, withBitFlipped } from '../forgeries/payloads.ts';
import { residualOf, withBlendedQr, withResiduals, withVisibleQr } from '../forgeries/residuals.ts';
import { everyNth, indexOf, type Outcome, type Part, type Setting } from '../part.ts';
import { readOriginal, readSealed, readSmall } from '../photos.ts';
import { seeded } from '../random.ts';
import { embedPayload, payloadFor, statusOf } from '../signer.ts';
import { tallies } from '../tables.ts';

type Forgeries = AsyncIterable<[string, Pixels]> | [string, Pixels][];

async function judged(forgeries: Forgeries): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  for await (const [name, pixels] of forgeries) outcomes.push({ name, status: await statusOf(pixels) });
  return outcomes;
}

interface Arsenal {
  residuals: Float32Array[];
  networks: Record<string, Network>;
}

async function prepare(setting: Setting): Promise<Arsenal> {
  const { network } = nodeRuntime();
  const { substitute } = setting;
  const residuals: Float32Array[] = [];
  for (const photo of everyNth(setting, 6)) {
    const sealed = await readSealed(photo, setting);
    if (sealed) residuals.push(await residualOf(await readOriginal(photo), sealed));
  }
  const trained = substitute && ortNetwork(ort, (file) => readFile(join(substitute, file)), 'wasm');
  const networks = {
    'gradient attack on the extractor': await gradientAttack(network),
    'substitute network, linear copy': await linearSubstitute(network),
    ...(trained && { 'substitute network, trained apart': trained }),
  };
  return { residuals, networks };
}

let arsenal: Promise<Arsenal> | undefined;

export const paperForgeries: Part = {
  name: 'paper-forgeries',
  needsSealed: true,
  photos: (setting) => everyNth(setting, 5),
  run: (photo, setting) =>
    withMaterials(photo, setting, async ({ sealed, payload, other }) => {
      const { residuals, networks } = await (arsenal ??= prepare(setting));
      const forgeries: [string, Pixels][] = [
        ['averaged residuals', await withResiduals(other, residuals)],
        ['one residual', await withResiduals(other, [await residualOf(await readSmall(photo), sealed)])],
        ['5% blend of the QR', await withBlendedQr(other, payload)],
        ['caption-only payload', await embedPayload(other, captionOnlyPayload())],
      ];
      for (const [name, network] of Object.entries(networks)) {
        forgeries.push([name, await embedPayload(other, payload, network)]);
      }
      return judged(forgeries);
    }),
  report: tallies,
};

export const payloads: Part = {
  name: 'payloads',
  photos: (setting) => everyNth(setting, 1),
  async run(photo, setting) {
    const payload = payloadFor(await readSmall(photo));
    // Each photo takes a share of the bits, and together they take every position twice over.
    const all = everyNth(setting, 1);
    const shares = Math.ceil(all.length / 2);
    const bits = [...Array(8 * payload.length).keys()].filter((bit) => bit % shares === indexOf(photo, all) % shares);
    return [
      { name: 'control: unchanged', status: statusOfPayload(payload) },
      ...bits.map((bit) => ({ name: 'one bit flipped', status: statusOfPayload(withBitFlipped(payload, bit)) })),
      ...malleated(payload).map((forged) => ({ name: 'malleated', status: statusOfPayload(forged) })),
    ];
  },
  report: tallies,
};

export const allowances: Part = {
  name: 'allowances',
  needsSealed: true,
  photos: (setting) => everyNth(setting, 4),
  run: (photo, setting) =>
    withMaterials(photo, setting, (materials) => judged(abusesOfAllowances(materials, photo.name))),
  report: tallies,
};

export const unsealed: Part = {
  name: 'unsealed',
  photos: (setting) => setting.photos,
  async run(photo) {
    const [original, small] = [await readOriginal(photo), await readSmall(photo)];
    return judged([
      ['original', original],
      ['through the timeline', await through('timeline', original, photo.name)],
      ["showing a trusted signer's QR", await withVisibleQr(small, payloadFor(small), seeded('qr', photo.name))],
    ]);
  },
  report: tallies,
};
