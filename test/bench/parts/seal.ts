/** Seals every picture once for the other parts, and measures how much the seal shows. */
import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { MetasealError } from '../../../src/errors.ts';
import type { Pixels } from '../../../src/image/pixels.ts';
import { nodeCodec } from '../../../src/node/codec.ts';
import { writeAtomically } from '../../../src/node/write-file.ts';
import type { SealOptions } from '../../../src/pipeline/seal.ts';
import type { Part, Row, Setting } from '../part.ts';
import { readOriginal, readSealed, workPath } from '../photos.ts';
import { qualityOf } from '../quality.ts';
import { cropAround, sheetOf } from '../sheet.ts';
import { seal } from '../signer.ts';
import { inGroup, mean, table, valuesOf } from '../tables.ts';

export const GROUPS = ['photos', 'graphics', 'synthetic'] as const;

/** `undefined` if the sealer refuses, which counts as a failure in every channel. */
export async function trySealing(
  file: Uint8Array,
  options?: Partial<SealOptions>,
): Promise<{ bytes: Uint8Array; pixels: Pixels; figures: Record<string, number> } | undefined> {
  try {
    const { bytes, modules } = await seal(file, options);
    const [original, { pixels }] = [await nodeCodec.decode(file), await nodeCodec.decode(bytes)];
    return { bytes, pixels, figures: { ...qualityOf(original.pixels, pixels), modules } };
  } catch (error) {
    if (error instanceof MetasealError) return undefined;
    throw error;
  }
}

/** Crops at 100% where the seal is most exposed, the original on the left of each pair. */
async function worstTen(rows: Row[], setting: Setting): Promise<string> {
  const worst = rows.toSorted((a, b) => b.figures!.exposure - a.figures!.exposure).slice(0, 10);
  const crops: Pixels[] = [];
  for (const { photo: name, figures } of worst) {
    const photo = setting.photos.find((candidate) => candidate.name === name)!;
    for (const pixels of [await readOriginal(photo), await readSealed(photo, setting)]) {
      crops.push(await cropAround(pixels!, figures!.x, figures!.y));
    }
  }
  await sheetOf(crops, 4).toFile(join(setting.work, 'worst.png'));
  return `![The ten worst](worst.png)\n\nBefore and after, at 100%: ${worst.map(({ photo }) => photo).join(', ')}.`;
}

export const sealing: Part = {
  name: 'seal',
  photos: (setting) => setting.photos,
  async run(photo, setting) {
    const path = workPath(setting, 'sealed', photo.name);
    await rm(path, { force: true });
    const sealed = await trySealing(await readFile(photo.path));
    if (!sealed) return [{ name: 'seal', status: 'refused' }];
    await writeAtomically(path, sealed.bytes);
    return [{ name: 'seal', figures: sealed.figures }];
  },
  async report(rows, setting) {
    const lines = GROUPS.filter((group) => inGroup(rows, group).length > 0).map((group) => {
      const own = inGroup(rows, group);
      return [
        group,
        `${valuesOf(own, 'psnr').length}/${own.length}`,
        mean(own, 'psnr', 2),
        Math.min(...valuesOf(own, 'psnr')).toFixed(1),
        mean(own, 'ssim', 4),
        Math.min(...valuesOf(own, 'ssim')).toFixed(4),
        mean(own, 'smoothResidual', 2),
        Math.max(...valuesOf(own, 'smoothResidual')).toFixed(2),
      ];
    });
    const head = ['', 'sealed', 'PSNR', 'lowest', 'luma SSIM', 'lowest', 'RMS change in smooth areas', 'highest'];
    const sealed = inGroup(rows, 'photos').filter(({ figures }) => figures);
    return `${table(head, lines)}\n\n${sealed.length > 0 ? await worstTen(sealed, setting) : ''}`;
  },
};
