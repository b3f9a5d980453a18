/**
 * Gathers the evidence that green rests on. A comparison returns no doubt on one path alone: captures of the page as
 * it stands agree with the file in detail, cover all of it, and show nothing else as part of it.
 */
import type { Region } from '../../image/pixels.ts';
import { sendSurely } from '../base/messaging/frames.ts';
import type { Engine } from '../engine/engine.ts';
import type { ScreenView, Sighting } from '../engine/screen-match.ts';
import type { SourceNote } from '../result/record.ts';
import type { Target } from './download.ts';
import { lookAtPicture } from './look.ts';
import { capturedShare, compareCaptures, cutOut, hiddenShare, screenOf, type Screen } from './screen.ts';

export interface Views {
  /** The notes that go with a file, or undefined if the screen shows another picture. */
  compare(file: Blob): Promise<SourceNote[] | undefined>;
  /** The screen as it stands, if the page hides nearly all of the picture. */
  cover(): Promise<Blob | undefined>;
  /** The picture as captured, for when no file will do. Undefined if none of it is on screen. */
  capture(): Promise<{ file: Blob; notes: SourceNote[] } | undefined>;
}

/** Layouts round a picture's edges, and so may lose this much of it. */
export const WHOLE_SHARE = 0.98;
/** Past this share, the user is looking at something else. */
const MAX_COVERED_SHARE = 0.9;
const GRID = 200;

/** `screen` is the capture taken when the user asked. An audit takes others too, but never scrolls for them. */
export function viewsOf(engine: Engine, { frame, picture, audit }: Target, screen: Screen): Views {
  const stops = audit ? 0 : screen.stops;
  const taken = new Map<string, Promise<Screen | null>>([['0 false', Promise.resolve(screen)]]);

  function screenAt(stop: number, uncover: boolean): Promise<Screen | null> {
    const name = `${stop} ${uncover}`;
    const taking =
      taken.get(name) ??
      sendSurely(lookAtPicture, { frame, key: picture.key, stop, uncover }).then((look) => look && screenOf(look));
    taken.set(name, taking);
    return taking;
  }

  async function compare(file: Blob): Promise<SourceNote[] | undefined> {
    const sightings: Sighting[] = [];
    const isWhole = (): boolean => coverage(sightings.map(({ part }) => part)) >= WHOLE_SHARE;
    for (let stop = 0; stop <= stops && !isWhole(); stop++) {
      const view = await screenAt(stop, false);
      if (!view) return ['unconfirmed'];
      const sighting = await sight(engine, file, view);
      if (!sighting) return explain(file, stop);
      sightings.push(sighting);
    }
    if (!isWhole()) return ['partial'];
    return sightings.every(({ alone }) => alone) ? [] : ['surrounded'];
  }

  /** The site is said to have sent another file only if nothing on the page could account for the difference. */
  async function explain(file: Blob, stop: number): Promise<SourceNote[] | undefined> {
    const bare = await screenAt(stop, true);
    if (!bare) return ['unconfirmed'];
    if (bare.obstructed || (await sight(engine, file, bare))) return [bare.restyled ? 'restyled' : 'covered'];
    return bare.estimated || bare.restyled ? ['unconfirmed'] : undefined;
  }

  async function cover(): Promise<Blob | undefined> {
    const bare = await taken.get('0 true');
    return bare && !bare.restyled && (await hiddenShare(screen, bare)) > MAX_COVERED_SHARE ? cutOut(screen) : undefined;
  }

  async function capture(): ReturnType<Views['capture']> {
    // A picture that fits the window keeps its seal better whole.
    const bare = await screenAt(stops === 1 ? 1 : 0, true);
    if (!(capturedShare(bare ?? screen) > 0)) return undefined;
    if (!bare || bare.obstructed) return { file: await cutOut(bare ?? screen), notes: ['obstructed'] };
    const file = await cutOut(bare);
    if (capturedShare(screen) < WHOLE_SHARE) return { file, notes: ['partial'] };
    const { same, alone } = await compareCaptures(screen, bare);
    if (!same) return { file, notes: [bare.restyled ? 'restyled' : 'covered'] };
    if (screen.estimated) return { file, notes: ['unconfirmed'] };
    return { file, notes: alone ? [] : ['surrounded'] };
  }

  return { compare, cover, capture };
}

export async function sight(engine: Engine, file: Blob, { image, place }: ScreenView): Promise<Sighting | null> {
  return (await engine.run('compare', { file, views: [{ image, place }] }))[0];
}

/** The share of a picture that lies in any of these parts. */
function coverage(parts: Region[]): number {
  let covered = 0;
  for (let cell = 0; cell < GRID ** 2; cell++) {
    const [across, down] = [((cell % GRID) + 0.5) / GRID, (Math.floor(cell / GRID) + 0.5) / GRID];
    covered += Number(
      parts.some(({ x, y, width, height }) => across >= x && across <= x + width && down >= y && down <= y + height),
    );
  }
  return covered / GRID ** 2;
}
