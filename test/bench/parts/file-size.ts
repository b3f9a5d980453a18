/** How much a JPEG grows by sealing, and whether its compression costs the seal anything against the same seal unsaved. */
import sharp from 'sharp';
import type { Codec } from '../../../src/image/files/codec.ts';
import type { Pixels } from '../../../src/image/pixels.ts';
import { nodeRuntime } from '../../../src/node/runtime.ts';
import { sealFile } from '../../../src/pipeline/seal.ts';
import { CHANNELS } from '../channels.ts';
import { everyNth, type Outcome, type Part } from '../part.ts';
import { seeded } from '../random.ts';
import { CLAIM, PRIVATE_KEY, statusOf } from '../signer.ts';
import { table, valuesOf } from '../tables.ts';

const QUALITIES = [85, 75];
const HARSHEST = CHANNELS.filter(({ name }) => ['webp', 'repost', 'jpeg-50', 'thumbnail'].includes(name));

async function tally(pixels: Pixels, seed: string): Promise<{ named: number; proven: number }> {
  const counts = { named: 0, proven: 0 };
  for (const { distort } of HARSHEST) {
    const status = await statusOf(await distort(pixels, seeded(seed)));
    counts.named += Number(status === 'verified' || status === 'partial');
    counts.proven += Number(status === 'verified');
  }
  return counts;
}

export const fileSize: Part = {
  name: 'file-size',
  photos: (setting) => everyNth(setting, 7),
  async run(photo) {
    const runtime = nodeRuntime();
    const outcomes: Outcome[] = [];
    for (const quality of QUALITIES) {
      // Cutting off a few rows and columns moves the photo off the blocks of any JPEG that it was.
      const { width, height } = await sharp(photo.path).metadata();
      const cut = { left: 3, top: 3, width: width - 3, height: height - 3 };
      const source = await sharp(photo.path).extract(cut).jpeg({ quality }).toBuffer();
      let unsaved: Pixels | undefined;
      const write: Codec['write'] = (file, original, sealed, ...rest) =>
        runtime.codec.write(file, original, (unsaved = sealed), ...rest);
      const options = { privateKey: PRIVATE_KEY, ...CLAIM, credentials: false };
      const { bytes } = await sealFile({ ...runtime, codec: { ...runtime.codec, write } }, source, options);
      const [saved, ideal] = [
        await tally((await runtime.codec.decode(bytes)).pixels, photo.name),
        await tally(unsaved!, photo.name),
      ];
      const figures = {
        growth: bytes.length / source.length,
        ...saved,
        idealNamed: ideal.named,
        idealProven: ideal.proven,
      };
      outcomes.push({ name: `JPEG ${quality}`, figures });
    }
    return outcomes;
  },
  report(rows) {
    const lines = QUALITIES.map((quality) => {
      const own = rows.filter(({ name }) => name === `JPEG ${quality}`);
      const growths = valuesOf(own, 'growth').sort((a, b) => a - b);
      const sums = ['named', 'idealNamed', 'proven', 'idealProven'].map(
        (figure) => `${valuesOf(own, figure).reduce((sum, count) => sum + count)}`,
      );
      return [
        `JPEG ${quality}`,
        growths[growths.length >> 1].toFixed(2),
        growths.at(-1)!.toFixed(2),
        `${HARSHEST.length * own.length}`,
        ...sums,
      ];
    });
    return table(['source', 'median growth', 'largest', 'copies', 'named', 'unsaved', 'proven', 'unsaved'], lines);
  },
};
