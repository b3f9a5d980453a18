/**
 * Sets and reports the measure of agreement between captions.
 *
 *     npx tsx test/bench/caption-agreement.ts coco-captions.json [--set-only]
 *
 * The file maps each picture's name to its captions. Pictures in sorted order go alternately to the
 * half that sets the measure and the half that reports it.
 */
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { compareCaptions, isUnderstood, similarity } from '../../src/captioner/agreement.ts';
import { packCaption } from '../../src/provenance/caption-packing.ts';

type Pair = [string, string];

/** A false "disagree" reads as an accusation, so it gets the smaller allowance. */
const FALSE_AGREE = 0.02;
const FALSE_DISAGREE = 0.01;

const { values, positionals } = parseArgs({ allowPositionals: true, options: { 'set-only': { type: 'boolean' } } });
if (positionals.length !== 1) throw new Error('Give the path of a JSON file that maps pictures to their captions.');
const captions: Record<string, string[]> = JSON.parse(readFileSync(positionals[0], 'utf8'));

function half(parity: number) {
  const names = Object.keys(captions)
    .sort()
    .filter((_, at) => at % 2 === parity);
  const all = names.flatMap((name) => captions[name].map((text) => ({ name, text })));
  const same: Pair[] = [];
  const other: Pair[] = [];
  all.forEach((a, at) => all.slice(at + 1).forEach((b) => (a.name === b.name ? same : other).push([a.text, b.text])));
  return { pictures: names.length, same, other };
}

const share = <Item>(items: Item[], holds: (item: Item) => boolean) => items.filter(holds).length / items.length;
const percent = (value: number) => `${(100 * value).toFixed(1)}%`;

function setMeasure({ same, other }: ReturnType<typeof half>) {
  const candidates = [0, 0.5, 1, 1.5, 2].flatMap((topic) => [0.25, 0.5, 1].map((person) => ({ topic, person })));
  const steps = Array.from({ length: 101 }, (_, at) => at / 100);
  const rows = candidates.map((weights) => {
    const score = (pairs: Pair[]) =>
      pairs.map((pair) => ({ value: similarity(...pair, weights), understood: pair.every(isUnderstood) }));
    const [sames, others] = [score(same), score(other)];
    const agree = (scores: typeof sames, from: number) => share(scores, ({ value }) => value >= from);
    const disagree = (scores: typeof sames, upTo: number) => share(scores, (s) => s.understood && s.value <= upTo);
    const agreeFrom = steps.find((step) => agree(others, step) <= FALSE_AGREE) ?? 1;
    const disagreeUpTo = steps.findLast((step) => step < agreeFrom && disagree(sames, step) <= FALSE_DISAGREE) ?? -1;
    const right = (agree(sames, agreeFrom) + disagree(others, disagreeUpTo)) / 2;
    return { ...weights, agreeFrom, disagreeUpTo, right };
  });
  console.log('Candidates on the setting half, best first:');
  console.table(rows.sort((a, b) => b.right - a.right).map((row) => ({ ...row, right: percent(row.right) })));
}

function report(name: string, { pictures, same, other }: ReturnType<typeof half>) {
  const row = (pairs: Pair[]) => {
    const answers = pairs.map(([caption, fresh]) => compareCaptions({ caption, captionSource: 'model' }, fresh));
    const of = (answer: string) => percent(share(answers, ({ agreement }) => agreement === answer));
    return { pairs: pairs.length, agree: of('agree'), 'cannot tell': of('cannot-tell'), disagree: of('disagree') };
  };
  console.log(`The shipped measure on the ${name} half (${pictures} pictures):`);
  console.table({ 'one picture': row(same), 'two pictures': row(other) });
}

setMeasure(half(0));
report('setting', half(0));
if (!values['set-only']) {
  report('reporting', half(1));
  const texts = Object.values(captions).flat();
  const mean = (size: (text: string) => number) =>
    (texts.reduce((sum, t) => sum + size(t), 0) / texts.length).toFixed(1);
  const [plain, packed] = [mean((text) => Buffer.byteLength(text)), mean((text) => packCaption(text).length)];
  console.log(`Mean of ${texts.length} captions: ${plain} bytes of UTF-8, ${packed} packed.`);
}
