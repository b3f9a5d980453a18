/** Whether c2pa-python, a validator that knows nothing of seals, accepts the Content Credentials that sealing writes. */
import { execFile } from 'node:child_process';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { verify } from '../../../src/node/library.ts';
import { packagePath } from '../../../src/node/package.ts';
import { manifestRange } from '../../../src/provenance/c2pa/blocks.ts';
import { MADE_BY_AI, withManifest } from '../../support/manifests.ts';
import { everyNth, type Outcome, type Part, type Photo, type Setting } from '../part.ts';
import { readOriginal } from '../photos.ts';
import { shrunk } from '../raster.ts';
import { seal, TRUSTED } from '../signer.ts';
import { mean, named, namesIn, share, table } from '../tables.ts';

const FORMATS = ['jpeg', 'png', 'webp', 'avif', 'gif'] as const;
/** The manifest does not depend on the picture's size, and AVIF is slow to write. */
const LONG_SIDE = 640;
const ADDED = Buffer.from('\0\0\0\x08free');

async function peerStates(python: string, files: [format: string, bytes: Uint8Array][]): Promise<string[]> {
  const folder = await mkdtemp(join(tmpdir(), 'metaseal-credentials-'));
  try {
    const paths = files.map(([format], index) => join(folder, `${index}.${format}`));
    await Promise.all(paths.map((path, index) => writeFile(path, files[index][1])));
    const script = packagePath('models/training/peers/credentials.py');
    return (await promisify(execFile)(python, [script, ...paths])).stdout.split(/\r?\n/);
  } finally {
    await rm(folder, { recursive: true });
  }
}

async function run(photo: Photo, { python }: Setting): Promise<Outcome[]> {
  const plain = await shrunk(await readOriginal(photo), LONG_SIDE)
    .jpeg({ quality: 92 })
    .toBuffer();
  const generated = await withManifest(plain, { actions: [MADE_BY_AI] });
  const cases = [
    ...FORMATS.map((format) => ({ name: format, format, source: plain })),
    { name: 'jpeg, over an earlier manifest', format: 'jpeg' as const, source: generated },
  ];
  const outcomes: Outcome[] = [];
  for (const { name, format, source } of cases) {
    const bytes = await seal(source, { format }).then(
      (sealed) => sealed.bytes,
      // A picture that takes no seal even without a manifest, as in GIF's 256 colours, gives no file to validate.
      async (error: unknown) => {
        if (await seal(source, { format, credentials: false }).catch(() => undefined)) throw error;
      },
    );
    if (!bytes) continue;
    // The control: a validator that passed everything would pass this too.
    const longer = Buffer.concat([bytes, ADDED]);
    const [state, control] = await peerStates(python!, [
      [format, bytes],
      [format, longer],
    ]);
    const isExact = async (file: Uint8Array) =>
      (await verify(file, { trust: TRUSTED, require: 'exact' })).status === 'verified';
    const figures = {
      valid: Number(state === 'Valid'),
      exact: Number(await isExact(bytes)),
      refused: Number(control !== 'Valid' && !(await isExact(longer))),
      kilobytes: manifestRange(bytes)!.length / 1000,
    };
    outcomes.push({ name, figures });
  }
  return outcomes;
}

export const credentials: Part = {
  name: 'credentials',
  photos: (setting) => (setting.python ? everyNth(setting, 60) : []),
  run,
  report: (rows) =>
    table(
      ['output', 'files written', 'valid in c2pa-python', 'exact', 'both refuse it with 8 bytes added', 'manifest, kB'],
      namesIn(rows).map((name) => [
        name,
        named(rows, name).length,
        ...['valid', 'exact', 'refused'].map((figure) =>
          share(named(rows, name), (row) => row.figures?.[figure] === 1, 100),
        ),
        mean(named(rows, name), 'kilobytes', 1),
      ]),
    ),
};
