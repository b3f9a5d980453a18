/** The order in which a file is searched: the cheap and the likely first, and nothing twice. */
import { channelOf, LUMA, sampleChannel, type Channel } from '../../image/channel.ts';
import { shareIn } from '../../image/cut.ts';
import { intersect, WHOLE, type Pixels, type Region } from '../../image/pixels.ts';
import { fillingOf, rectanglesIn, windowsIn } from './areas.ts';
import { onto } from './homography.ts';
import { insideMargins } from './margins.ts';
import { quadsIn } from './quads.ts';
import { framesAt, searchTurned, searchUpright, type Area, type Sighting } from './search.ts';
import { rectify, slantOf } from './slant.ts';
import { AREA_SIZE, passingSpectrumOf, spectrumOf } from './spectrum.ts';

/** A place where the template shows. */
export interface Lead extends Sighting {
  /** The area that it showed in. If the frame reaches past it, the picture may have been cropped to it. */
  bounds: Region;
}

/** At this many samples a side, a picture that is a tenth of the file still has the template's highest wave. */
const PAGE_SAMPLES = 800;
/** Rectangles that are proposed, and that are searched in vain before the rest are dropped. */
const RECTANGLES = { proposed: 48, inVain: 10 };
/** Edges fail where a picture blends with plain ground. With less of that, a search of the whole file finds it. */
const PAGE_GROUND = 0.25;
/** A window is skipped if this share of it lies in a rectangle that was searched, and is at most so many times larger. */
const COVERED = { share: 0.75, times: 2.5 };
/** An area is skipped if this share of it lies in pictures that were found. */
const TAKEN = 0.3;
/** A picture that takes this share of what lies inside plain margins is all that there is. */
const FILLS_MARGINS = 0.95;

/** Samples of the file in which slanted edges are looked for, and how many figures between them are searched. */
const QUADS = { samples: 90_000, searched: 5 };

function covers(rectangle: Region, window: Region): boolean {
  const times = (rectangle.width * rectangle.height) / (window.width * window.height);
  return shareIn(window, rectangle) > COVERED.share && times < COVERED.times;
}

function* slantedAreas(pixels: Pixels, luma: Channel, pageLuma: () => Channel): Generator<Area> {
  const scale = Math.min(1, Math.sqrt(QUADS.samples / (pixels.width * pixels.height)));
  const small = sampleChannel(luma, Math.ceil(scale * pixels.width), Math.ceil(scale * pixels.height));
  for (const toFile of quadsIn(small, QUADS.searched)) {
    const upright = rectify({ luma: pageLuma(), bounds: WHOLE }, toFile, AREA_SIZE, AREA_SIZE);
    const [width, height] = slantOf(pixels, toFile).size;
    yield { spectrum: passingSpectrumOf(upright), toFile, aspect: width / height };
  }
}

/** `taken` holds the pictures that were found so far, and the caller adds to it. `quick` only looks at the file as one picture. */
export function* leadsIn(pixels: Pixels, luma: Channel, taken: readonly Region[], quick = false): Generator<Lead> {
  let fine: Channel | undefined;
  const pageLuma = (): Channel => (fine ??= channelOf(pixels, LUMA, PAGE_SAMPLES));
  /** Unless it is `kept`, an area must be searched before the next is made, and before any yield. */
  const areaAt = (region: Region, kept = false): Area => {
    const source = region === WHOLE ? luma : pageLuma();
    const spectrum = (kept ? spectrumOf : passingSpectrumOf)(sampleChannel(source, AREA_SIZE, AREA_SIZE, region));
    return { spectrum, toFile: onto(region), aspect: (region.width * pixels.width) / (region.height * pixels.height) };
  };
  const isFree = (region: Region): boolean => taken.reduce((sum, own) => sum + shareIn(region, own), 0) < TAKEN;
  function* upright(bounds: Region, area = areaAt(bounds)): Generator<Lead> {
    const sighting = searchUpright(pixels, area);
    if (sighting) yield { ...sighting, bounds };
  }

  const inside = insideMargins(pixels);
  const inner = inside && { bounds: inside, area: areaAt(inside, true) };
  if (inner) yield* upright(inner.bounds, inner.area);
  if (inside && taken.some((own) => shareIn(inside, own) > FILLS_MARGINS)) return;
  const whole = areaAt(WHOLE, true);
  if (isFree(inside ?? WHOLE)) yield* upright(WHOLE, whole);
  if (quick) return;

  const filled = fillingOf(sampleChannel(luma, AREA_SIZE, AREA_SIZE));
  const rectangles = rectanglesIn(pixels, filled, RECTANGLES.proposed);
  const searched: Region[] = [];
  for (const rectangle of rectangles) {
    if (searched.length - taken.length >= RECTANGLES.inVain || !isFree(rectangle)) continue;
    searched.push(rectangle);
    yield* upright(rectangle);
  }

  for (const area of taken.length === 0 ? slantedAreas(pixels, luma, pageLuma) : []) {
    const sighting = searchUpright(pixels, area);
    if (sighting) yield { ...sighting, bounds: WHOLE };
  }

  for (const { bounds, area } of [...(inner ? [inner] : []), { bounds: WHOLE, area: whole }]) {
    const sighting = taken.length === 0 && searchTurned(pixels, area);
    if (sighting) yield { ...sighting, bounds };
  }

  if (filled(WHOLE) > 1 - PAGE_GROUND) return;
  for (const window of windowsIn(pixels, filled)) {
    // Where edges gave one picture away, they did their work on the rest of the page too.
    const explained = searched.some((own) => (taken.length > 0 ? shareIn(window, own) > 0.5 : covers(own, window)));
    for (const frame of isFree(window) && !explained ? framesAt(areaAt(window), window) : []) {
      if (isFree(frame) && isFree(window)) yield* upright(intersect(frame, WHOLE));
    }
  }
}
