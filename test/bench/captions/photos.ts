/** The photos of the caption benchmarks, from a folder with `train` and `eval`. */
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';

export interface Photo {
  path: string;
  /** Captions by another writer than the captioner. */
  references: string[];
}

const read = (path: string | URL): Record<string, string[]> => JSON.parse(readFileSync(path, 'utf8'));
const list = (folder: string) =>
  readdirSync(folder)
    .sort()
    .map((name) => join(folder, name));
const everyFifth = (_: unknown, at: number) => at % 5 === 0;

/** Training photos, on which the thresholds are set. Their references are model-labelled. */
export function settingHalf(root: string): Photo[] {
  const labels = read(new URL('model-labelled.json', import.meta.url));
  return Object.entries(labels).map(([path, references]) => ({ path: join(root, 'train', path), references }));
}

/** By file name, the five captions that COCO's annotators wrote for each evaluation photo. */
export const cocoCaptions = (root: string) => read(join(root, 'eval/coco-captions.json'));

/** Evaluation photos: every fifth of COCO's, with its annotators' captions, and of Kodak's and CLIC's. */
export function reportingHalf(root: string): Photo[] {
  const captions = cocoCaptions(root);
  return ['coco', 'kodak', 'clic']
    .flatMap((set) => list(join(root, 'eval', set)).filter(everyFifth))
    .map((path) => ({ path, references: captions[basename(path)] ?? [] }));
}
