/** The order in which a file is searched: the cheap and the likely first, and nothing twice. */
import { channelOf, LUMA, sampleChannel, type Channel } from '../../image/channel.ts';
import { shareIn } from '../../image/cut.ts';
import { intersect, WHOLE, type Pixels, type Region } from '../../image/pixels.ts';
import { resample } from '../../image/resample.ts';
import { fillingOf, rectanglesIn, windowsIn } from './areas.ts';
import { onto, quadOf } from './homography.ts';
import { insideMargins } from './margins.ts';
import { boxAround } from './polygon.ts';
import { quadsIn } from './quads.ts';
import { framesAt, searchTurned, searchUpright, type Area, type Pose } from './search.ts';
import { rectify, slantOf } from './slant.ts';
import { AREA_SIZE, passingSpectrumOf, spectrumOf } from './spectrum.ts';

/** A place where the template shows. */
export interface Lead {
  /** The likeliest pose, and then others a fraction of a pixel from it. */
  poses: Pose[];
  /** The area that it showed in. If the frame reaches past it, the picture may have been cropped to it. */
  bounds: Region;
}

/** At this many samples a side, a picture that is a tenth of the file still has the template's highest wave. */
const PAGE_SAMPLES = 800;
/** Rectangles that are proposed, and that are searched in vain before the rest are dropped. */
const RECTANGLES = { proposed: 48, inVain: 10 };
/** A file without rectangles, and with less plain ground than this, is one photo: no windows are searched. */
const PAGE_GROUND = 0.1;
/** An area is skipped if this share of it lies in pictures that were found. */
const TAKEN = 0.3;
/** A picture that takes this share of what lies inside plain margins is all that there is. */
const FILLS_MARGINS = 0.95;

/** Samples of the file in which slanted edges are looked for, and how many figures between them are searched. */
const QUADS = { samples: 90_000, searched: 5 };

function* slantedAreas(pixels: Pixels, luma: Channel, pageLuma: () => Channel): Generator<Area> {
  const scale = Math.min(1, Math.sqrt(QUADS.samples / (pixels.width * pixels.height)));
  const small = sampleChannel(luma, Math.ceil(scale * pixels.width), Math.ceil(scale * pixels.height));
  for (const toFile of quadsIn(small, QUADS.searched)) {
    if (shareIn(boxAround(quadOf(toFile)), WHOLE) < 0.5) continue;
    const upright = rectify({ luma: pageLuma(), bounds: WHOLE }, toFile, 1.5 * AREA_SIZE, 1.5 * AREA_SIZE);
    const [width, height] = slantOf(pixels, toFile).size;
    yield {
      spectrum: passingSpectrumOf(resample(upright, AREA_SIZE, AREA_SIZE, WHOLE, WHOLE)),
      toFile,
      aspect: width / height,
    };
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
    const poses = searchUpright(pixels, area);
    if (poses.length > 0) yield { poses, bounds };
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
    const poses = searchUpright(pixels, area);
    if (poses.length > 0) yield { poses, bounds: WHOLE };
  }

  for (const { bounds, area } of [...(inner ? [inner] : []), { bounds: WHOLE, area: whole }]) {
    const poses = taken.length === 0 ? searchTurned(pixels, area) : [];
    if (poses.length > 0) yield { poses, bounds };
  }

  if (rectangles.length === 0 && filled(WHOLE) > 1 - PAGE_GROUND) return;
  for (const window of windowsIn(pixels, filled)) {
    // Where edges gave one picture away, they did their work on the rest of the page too.
    const explained = taken.length > 0 && searched.some((rectangle) => shareIn(window, rectangle) > 0.5);
    for (const frame of isFree(window) && !explained ? framesAt(areaAt(window), window) : []) {
      if (isFree(frame) && isFree(window)) yield* upright(intersect(frame, WHOLE));
    }
  }
}
