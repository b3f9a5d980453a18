/**
 * Sets and reports both measures of agreement, on what SmolVLM writes. Needs `npm run build:node`, and Python with
 * models/training/captioner/requirements.txt.
 *
 *     npx tsx test/bench/captions/agreement.ts PHOTOS [--set-only]
 *
 * PHOTOS holds the benchmark's `train` and `eval` folders.
 */
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { compareCaptions, type CosineOf } from '../../../src/captioner/agreement.ts';
import { planDownload } from '../../../src/captioner/plan.ts';
import { shareNothing, wordOverlap } from '../../../src/captioner/word-overlap.ts';
import { localSource, nodeCaptioner } from '../../../src/node/captioner.ts';
import { packCaption } from '../../../src/provenance/caption-packing.ts';
import { feedCopy, reportingHalf, settingHalf, type Photo } from './photos.ts';
import { captionsFrom, exportedModel, RUNS } from './python.ts';

/** A signed caption, and the fresh one. */
type Pair = [string, string];
type Pairs = Record<'its feed copy' | 'its references' | 'other photos', Pair[]>;

const FALSE_AGREE = 0.02;
/** The share of the vocabulary's right disagreements that the embeddings must let stand. */
const KEPT = 0.9;

async function pairsOf(photos: Photo[]): Promise<Pairs> {
  const paths = photos.map(({ path }) => path);
  const signed = await captionsFrom('onnxruntime', paths);
  const fresh = await captionsFrom('onnxruntime', await Promise.all(paths.map(feedCopy)));
  const bytes = [...signed, ...fresh].map((caption) => packCaption(caption).length);
  console.log(
    `${photos.length} photos. Captions pack to ${mean(bytes).toFixed(1)} bytes, at most ${Math.max(...bytes)}.`,
  );
  return {
    'its feed copy': signed.map((caption, at) => [caption, fresh[at]]),
    'its references': photos.flatMap(({ references }, at) => references.map((text): Pair => [text, fresh[at]])),
    'other photos': signed.flatMap((caption, at) => fresh.slice(at + 1).map((other): Pair => [caption, other])),
  };
}

const mean = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;
const share = <Item>(items: Item[], holds: (item: Item) => boolean) => items.filter(holds).length / items.length;
const percent = (value: number) => `${(100 * value).toFixed(1)}%`;

async function setThresholds(pairs: Pairs, cosine: CosineOf) {
  const [same, other] = [[...pairs['its feed copy'], ...pairs['its references']], pairs['other photos']];
  const steps = Array.from({ length: 101 }, (_, at) => at / 100);
  const cosines = async (some: Pair[]) => (await Promise.all(some.map((pair) => cosine(...pair)))) as number[];
  const overlaps = async (some: Pair[]) => some.map((pair) => wordOverlap(...pair));
  for (const [name, scores] of Object.entries({ embeddings: cosines, vocabulary: overlaps })) {
    const [sames, others] = [await scores(same), await scores(other)];
    const from = steps.find((step) => share(others, (score) => score >= step) <= FALSE_AGREE)!;
    const area = mean(sames.flatMap((a) => others.map((b) => (1 + Math.sign(a - b)) / 2)));
    const agreeing = percent(share(sames, (score) => score >= from));
    console.log(
      `${name}: area under the ROC curve ${area.toFixed(3)}. From ${from}, ${agreeing} of one photo's pairs agree.`,
    );
  }
  const [wrong, right] = await Promise.all(
    [same, other].map((some) => cosines(some.filter((pair) => shareNothing(...pair)))),
  );
  const upTo = steps.find((step) => share(right, (score) => score <= step) >= KEPT)!;
  const left = wrong.filter((score) => score <= upTo).length;
  console.log(
    `Of one photo's ${same.length} pairs, ${wrong.length} share nothing, and ${left} of those score up to ${upTo}.`,
  );
}

async function answers(pairs: Pair[], cosine?: CosineOf) {
  const all = await Promise.all(
    pairs.map(([caption, fresh]) => compareCaptions({ caption, captionSource: 'model' }, fresh, cosine)),
  );
  const of = (answer: string) => percent(share(all, ({ agreement }) => agreement === answer));
  return { pairs: pairs.length, agree: of('agree'), 'cannot tell': of('cannot-tell'), disagree: of('disagree') };
}

const { values, positionals } = parseArgs({ allowPositionals: true, options: { 'set-only': { type: 'boolean' } } });
if (positionals.length !== 1) throw new Error('Give the folder that holds `train` and `eval`.');
const captioner = nodeCaptioner(join(RUNS, 'store'), resolve('dist/caption-process.js'));
if (!(await captioner.installed())) await captioner.install(await planDownload(localSource(await exportedModel())));
const MEASURES = { 'both measures': captioner.cosine, 'the vocabulary alone': undefined };

const setting = await pairsOf(settingHalf(positionals[0]));
await setThresholds(setting, captioner.cosine);
if (!values['set-only']) {
  const reporting = await pairsOf(reportingHalf(positionals[0]));
  for (const [name, cosine] of Object.entries(MEASURES)) {
    const rows = Object.entries(reporting).map(async ([kind, pairs]) => [kind, await answers(pairs, cosine)]);
    console.log(`By ${name}, at the shipped thresholds, a photo's caption against those of:`);
    console.table(Object.fromEntries(await Promise.all(rows)));
  }
}
captioner.release();
