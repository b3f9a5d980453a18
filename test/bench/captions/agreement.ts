/**
 * Sets the thresholds of agreement on training photos, and reports them on evaluation photos. Needs Python with
 * models/training/captioner/requirements.txt. Run `npm run bench:captions -- PHOTOS` first: its captions are used here.
 *
 *     npx tsx test/bench/captions/agreement.ts PHOTOS [--set-only]
 *
 * PHOTOS holds the benchmark's `train` and `eval` folders.
 */
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import sharp from 'sharp';
import { compareCaptions, type CosineOf } from '../../../src/captioner/agreement.ts';
import { planDownload } from '../../../src/captioner/plan.ts';
import { inOtherSettings, shareNothing } from '../../../src/captioner/word-overlap.ts';
import { localSource, nodeCaptioner } from '../../../src/node/captioner.ts';
import { cocoCaptions, reportingHalf, settingHalf, type Photo } from './photos.ts';
import { captionsFrom, exportedModel, RUNS } from './python.ts';

/** A signed caption, and the fresh one. */
type Pair = [string, string];
type Rows = Record<string, Pair[]>;

const pairsAmong = (texts: string[]) => texts.flatMap((a, at) => texts.slice(at + 1).map((b): Pair => [a, b]));
const against = (photos: Photo[], captions: string[]) =>
  photos.flatMap(({ references }, at) => references.map((text): Pair => [text, captions[at]]));

function settingRows(root: string): Rows {
  const photos = settingHalf(root);
  return {
    'one photo: two labels': photos.flatMap(({ references }) => pairsAmong(references)),
    'two photos: labels': pairsAmong(photos.map(({ references }) => references[0])),
  };
}

/** As a feed shows it: 1080 px at most, JPEG 75. */
async function feedCopy(path: string): Promise<string> {
  const copy = join(RUNS, `feed-${basename(path)}.jpg`);
  await sharp(path).resize(1080, 1080, { fit: 'inside', withoutEnlargement: true }).jpeg({ quality: 75 }).toFile(copy);
  return copy;
}

async function reportingRows(root: string): Promise<Rows> {
  const photos = reportingHalf(root);
  const paths = photos.map(({ path }) => path);
  const [pytorch, copies] = [await captionsFrom('pytorch', paths), await Promise.all(paths.map(feedCopy))];
  const rows: Rows = { 'one photo: two of COCO': Object.values(cocoCaptions(root)).flatMap(pairsAmong) };
  for (const recipe of ['per-token', 'like-hub'] as const) {
    const [own, ofCopies] = [await captionsFrom(recipe, paths), await captionsFrom(recipe, copies)];
    rows[`one photo: ${recipe} and PyTorch`] = pytorch.map((caption, at) => [caption, own[at]]);
    rows[`one photo: ${recipe}, and of its feed copy`] = own.map((caption, at) => [caption, ofCopies[at]]);
    rows[`one photo: ${recipe} and COCO`] = against(photos, own);
    rows[`two photos: ${recipe}`] = pairsAmong(own);
  }
  return rows;
}

/** A threshold for disagreement is set from these: the pairs from one photo that the words alone would accuse. */
async function showRisks(rows: Rows, cosine: CosineOf) {
  const same = Object.entries(rows).flatMap(([name, pairs]) => (name.startsWith('one photo') ? pairs : []));
  const risks = same
    .filter((pair) => shareNothing(...pair))
    .map(async (pair) => ({ cosine: (await cosine(...pair))!, apart: inOtherSettings(...pair), pair }));
  for (const risk of (await Promise.all(risks)).sort((a, b) => a.cosine - b.cosine)) {
    console.log(risk.cosine.toFixed(3), risk.apart ? 'other settings' : 'one setting', risk.pair.join(' | '));
  }
}

async function answers(pairs: Pair[], cosine?: CosineOf) {
  const all = await Promise.all(
    pairs.map(([caption, fresh]) => compareCaptions({ caption, captionSource: 'model' }, fresh, cosine)),
  );
  const of = (answer: string) => all.filter(({ agreement }) => agreement === answer).length;
  return { pairs: pairs.length, agree: of('agree'), 'cannot tell': of('cannot-tell'), disagree: of('disagree') };
}

async function report(half: string, rows: Rows, cosine: CosineOf) {
  for (const [name, measure] of Object.entries({ 'both measures': cosine, 'the vocabulary alone': undefined })) {
    const table = Object.entries(rows).map(async ([kind, pairs]) => [kind, await answers(pairs, measure)]);
    const done = Object.fromEntries(await Promise.all(table));
    console.log(`${half} photos, by ${name}, at the shipped thresholds:`);
    console.table(done);
  }
}

const { values, positionals } = parseArgs({ allowPositionals: true, options: { 'set-only': { type: 'boolean' } } });
if (positionals.length !== 1) throw new Error('Give the folder that holds `train` and `eval`.');
const captioner = nodeCaptioner(join(RUNS, 'store'), resolve('dist/caption-process.js'));
if (!(await captioner.installed())) {
  await captioner.install(await planDownload(localSource(await exportedModel('per-token'))));
}

const setting = settingRows(positionals[0]);
await showRisks(setting, captioner.cosine);
await report('Training', setting, captioner.cosine);
if (!values['set-only']) await report('Evaluation', await reportingRows(positionals[0]), captioner.cosine);
captioner.release();
