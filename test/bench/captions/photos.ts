/** The photos of the caption benchmarks, from a folder with `train` and `eval`. */
import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import sharp from 'sharp';
import { RUNS } from './python.ts';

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

/** Evaluation photos: every fifth of COCO's, with its annotators' captions, and of Kodak's and CLIC's. */
export function reportingHalf(root: string): Photo[] {
  const captions = read(join(root, 'eval/coco-captions.json'));
  return ['coco', 'kodak', 'clic']
    .flatMap((set) => list(join(root, 'eval', set)).filter(everyFifth))
    .map((path) => ({ path, references: captions[basename(path)] ?? [] }));
}

/** The path of a copy as a feed makes it: at most 1080 px, JPEG 75. */
export async function feedCopy(path: string): Promise<string> {
  const copy = join(RUNS, 'feed', `${basename(path)}.jpg`);
  mkdirSync(join(RUNS, 'feed'), { recursive: true });
  if (!existsSync(copy)) {
    await sharp(path)
      .resize(1080, 1080, { fit: 'inside', withoutEnlargement: true })
      .jpeg({ quality: 75 })
      .toFile(copy);
  }
  return copy;
}
