/** A worker process: runs one part on one photo at a time, on one thread. */
import sharp from 'sharp';
import type { Outcome, Photo, Setting } from './part.ts';
import { PARTS } from './parts/index.ts';

export interface Job {
  part: number;
  photo: Photo;
  setting: Setting;
}

export interface Done {
  outcomes: Outcome[];
  /** Of processor time. */
  seconds: number;
}

sharp.concurrency(1);

export default async function work({ part, photo, setting }: Job): Promise<Done> {
  const start = process.cpuUsage();
  const outcomes = await PARTS[part].run(photo, setting);
  const { user, system } = process.cpuUsage(start);
  return { outcomes, seconds: (user + system) / 1e6 };
}
