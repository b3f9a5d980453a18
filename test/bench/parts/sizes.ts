/** The paper's tables: quality, RecAcc and VerAcc on square pictures of four sizes, sealed as PNG. */
import { base64 } from '@scure/base';
import { hexToBytes } from '@noble/hashes/utils.js';
import type { Thumbnail } from '../../../src/compare/content-match.ts';
import { encodePattern } from '../../../src/pipeline/steps.ts';
import type { RecoveredQr } from '../../../src/pipeline/verdict/finding.ts';
import { everyNth, type Outcome, type Part } from '../part.ts';
import { readOriginal } from '../photos.ts';
import { imageOf } from '../raster.ts';
import { verdictOf } from '../signer.ts';
import { isVerified, mean, named, share, table } from '../tables.ts';
import { trySealing } from './seal.ts';

const SIDES = [256, 512, 1024, 2048];

/** The share of the QR's modules that were read right. A payload that verifies is the one that was embedded. */
function recoveryOf({ extracted, clean, payload }: RecoveredQr): Record<string, number> {
  const { modules } = encodePattern(hexToBytes(payload!));
  const right = ({ data }: Thumbnail): number =>
    base64.decode(data).filter((shade, module) => Number(shade < 128) === modules[module]).length / modules.length;
  return { before: right(extracted!), after: right(clean!) };
}

export const sizes: Part = {
  name: 'sizes',
  photos: (setting) => everyNth(setting, 5),
  async run(photo) {
    const original = await readOriginal(photo);
    const outcomes: Outcome[] = [];
    for (const side of SIDES) {
      const sealed = await trySealing(
        await imageOf(original).resize(side, side).png({ compressionLevel: 0 }).toBuffer(),
      );
      const verdict = sealed && (await verdictOf(sealed.pixels));
      const figures = { ...sealed?.figures, ...(verdict?.status === 'verified' && recoveryOf(verdict.qr)) };
      outcomes.push({ name: String(side), status: verdict?.status ?? 'refused', figures });
    }
    return outcomes;
  },
  report: (rows) =>
    table(
      ['side', 'PSNR', 'SSIM', 'RecAcc before correction', 'RecAcc after', 'VerAcc'],
      SIDES.map(String).map((side) => {
        const own = named(rows, side);
        const means = [mean(own, 'psnr', 2), ...['ssim', 'before', 'after'].map((figure) => mean(own, figure, 4))];
        return [side, ...means, share(own, isVerified)];
      }),
    ),
};
