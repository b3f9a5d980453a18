/** The shape of a part of the benchmark: which photos it takes, what it does to each, and how it reports. */
import type { Status } from '../../src/pipeline/verdict/verdict.ts';

export interface Photo {
  /** Its path within the folder. It seeds everything random that is done to it. */
  name: string;
  path: string;
  /** `graphics` and `synthetic` pictures are reported apart from the `photos`. */
  group: 'photos' | 'graphics' | 'synthetic';
}

export interface Setting {
  /** Holds sealed files, results and pictures to look at. */
  work: string;
  photos: Photo[];
  /** Several views of each subject, named SUBJECT_NUMBER. */
  views: Photo[];
  python?: string;
  /** A folder with the model files of a separately trained network. */
  substitute?: string;
}

export interface Outcome {
  /** The case, such as a channel's name. */
  name: string;
  status?: Status | 'refused';
  figures?: Record<string, number>;
}

export type Row = Outcome & { photo: string; group: Photo['group'] };

export interface Part {
  name: string;
  /** It reads the files that the part `seal` wrote. */
  needsSealed?: boolean;
  /** Empty if the setting lacks something that the part needs. */
  photos(setting: Setting): Photo[];
  run(photo: Photo, setting: Setting): Promise<Outcome[]>;
  /** Markdown. */
  report(rows: Row[], setting: Setting): string | Promise<string>;
}

/** Every `stride`th photo in the order of their names, without graphics. */
export function everyNth({ photos }: Setting, stride: number): Photo[] {
  return photos.filter(({ group }) => group === 'photos').filter((_, index) => index % stride === 0);
}

export function indexOf(photo: Photo, photos: Photo[]): number {
  return photos.findIndex(({ name }) => name === photo.name);
}

/** Up to `count` other photos, evenly spread over the folder. */
export function othersOf(photo: Photo, setting: Setting, count: number): Photo[] {
  const all = everyNth(setting, 1);
  const taken = Math.min(count, all.length - 1);
  const start = indexOf(photo, all);
  return Array.from({ length: taken }, (_, index) => {
    return all[(start + Math.floor(((index + 1) * all.length) / (taken + 1))) % all.length];
  });
}
