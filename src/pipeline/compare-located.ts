/** Compares a sealed picture wherever it lies in a file: it is set apart and compared, and the result is put back. */
import type { Adjustment, ContentMatch } from '../compare/content-match.ts';
import { withoutCorners } from '../compare/corners.ts';
import { isPlain, stripsAround } from '../compare/surroundings.ts';
import { channelOf } from '../image/channel.ts';
import { intersect, WHOLE, type Pixels, type Region } from '../image/pixels.ts';
import { cutApart, setUpright, type Apart } from '../watermark/apart.ts';
import { cropOf } from '../watermark/crop.ts';
import type { Network } from '../watermark/inn/network.ts';
import { polish } from '../watermark/polish.ts';
import { readView, type Extraction } from '../watermark/reading.ts';
import { invert, quadOf, type Homography } from '../watermark/sync/homography.ts';
import { boxAround, clipped } from '../watermark/sync/polygon.ts';
import { slantOf } from '../watermark/sync/slant.ts';
import { regionOf, unbounded } from '../watermark/view.ts';

/** Compares a picture that fills its pixels. */
export type Compare = (pixels: Pixels, extraction: Extraction) => Promise<ContentMatch>;

type Size = Pick<Pixels, 'width' | 'height'>;

/** A frame that is further from a rectangle than this was seen at a slant. After a turn alone it is under 0.002. */
const MIN_KEYSTONE = 0.006;
/** A slant of 37 degrees foreshortens by this much. Past it, the picture counts as stretched. */
const MAX_FORESHORTENING = 1.25;
/** Pixels of a file that may lie outside a tilted frame, as a resampler blends them with it. */
const SEAM = 2;
/** In shares of the short side: as round as a feed makes a wide picture. Each corner is then 0.2% of the area at most. */
const CARD_RADIUS = 0.1;

async function compareApart({ pixels, extraction, toFile }: Apart, compare: Compare): Promise<ContentMatch> {
  const content = await compare(pixels, extraction);
  const shownOf = (region: Region): ReturnType<typeof clipped> => clipped(quadOf(toFile, region), WHOLE);
  const regions = content.regions
    .filter((region) => shownOf(region).length > 2)
    .map((region) => ({ ...region, ...boxAround(shownOf(region)) }));
  // A changed place of which nothing is shown still must be marked.
  if (regions.length === 0)
    regions.push(...content.regions.slice(0, 1).map((region) => ({ ...region, ...boxAround(shownOf(WHOLE)) })));
  return { ...content, regions, ...(content.part && { part: boxAround(shownOf(content.part)) }) };
}

function withAdjustments(content: ContentMatch, more: Adjustment[]): ContentMatch {
  const unnamed = more.filter(({ kind }) => content.adjustments.every((named) => named.kind !== kind));
  return content.match === 'different' ? content : { ...content, adjustments: [...content.adjustments, ...unnamed] };
}

/** A card's corners may hold a border, a shadow or another photo. Where they are all that differs, they count as the page's. */
async function withCardCorners(
  network: Network,
  apart: Apart,
  content: ContentMatch,
  compare: Compare,
): Promise<ContentMatch> {
  const { extraction } = apart;
  const { pixels, visible } = withoutCorners(apart.pixels, extraction.placement, CARD_RADIUS);
  const view = { ...extraction, luma: channelOf(pixels), placement: { ...extraction.placement, visible } };
  const inside = await compareApart(
    { ...apart, pixels, extraction: await readView(network, view, extraction.decoded) },
    compare,
  );
  if (inside.match !== 'same') return content;
  const adjustments = [
    ...inside.adjustments.filter(({ kind }) => kind !== 'cropped'),
    ...content.adjustments.filter(({ kind }) => kind === 'cropped'),
  ];
  return withAdjustments({ ...inside, adjustments }, [{ kind: 'corners' }]);
}

async function compareUpright(
  network: Network,
  file: Pixels,
  extraction: Extraction,
  compare: Compare,
): Promise<ContentMatch> {
  const { placement } = extraction;
  const strips = stripsAround(file, placement);
  if (strips.length === 0) return compare(file, extraction);
  const apart = cutApart(file, extraction);
  const content = await compareApart(apart, compare);
  const part = intersect(placement.frame, placement.bounds);
  if (strips.every((strip) => isPlain(file, strip, placement))) {
    return content.part ? content : withAdjustments(content, [{ kind: 'margins' }]);
  }
  return { part, ...(content.match === 'altered' ? await withCardCorners(network, apart, content, compare) : content) };
}

async function compareSlanted(
  file: Pixels,
  extraction: Extraction,
  toFile: Homography,
  signed: Size,
  compare: Compare,
): Promise<ContentMatch> {
  const { size, degrees, keystone } = slantOf(file, toFile);
  const slanted = keystone > MIN_KEYSTONE;
  const aspect = extraction.placement.orientation.transposed
    ? signed.height / signed.width
    : signed.width / signed.height;
  const stretch = size[0] / size[1] / aspect;
  if (slanted && Math.max(stretch, 1 / stretch) < MAX_FORESHORTENING) size[1] *= stretch;

  const tilt = Math.sign(degrees) * Math.max(0.1, Math.round(10 * Math.abs(degrees)) / 10);
  const content = withAdjustments(await compareApart(setUpright(file, extraction, toFile, size), compare), [
    slanted ? { kind: 'perspective' } : { kind: 'straightened', degrees: tilt },
  ]);
  const part = regionOf(extraction);
  const fills = quadOf(invert(toFile)).every((corner) =>
    corner.every((share, axis) => (Math.abs(share - 0.5) - 0.5) * size[axis] < SEAM),
  );
  const bounded = (1 - part.width) * file.width > SEAM || (1 - part.height) * file.height > SEAM;
  return fills && !bounded ? content : { part, ...content };
}

/** `signed` is the size of the picture that was sealed. Regions and `part` come back in shares of the file. */
export async function compareLocated(
  network: Network,
  file: Pixels,
  found: Extraction,
  signed: Size,
  compare: Compare,
): Promise<ContentMatch> {
  const compareAt = (view: Extraction): Promise<ContentMatch> =>
    view.slant
      ? compareSlanted(file, view, view.slant.toFile, signed, compare)
      : compareUpright(network, file, view, compare);
  if (found.slant) return compareAt(found);

  // Whatever lies within the frame is taken for the picture at first, so that what covers it is a change.
  const whole = unbounded(found);
  const extraction = whole === found ? found : await readView(network, whole, found.decoded);
  const content = await compareAt(extraction);
  if (content.match === 'same') return content;

  const bounds = cropOf(file, extraction);
  if (bounds)
    return compareAt(
      await readView(network, { ...extraction, placement: { ...extraction.placement, bounds } }, found.decoded),
    );

  // A tilt can be too slight for the template to show, and still look like damage.
  const tilted = await polish(network, extraction, { tilt: true, geometryOnly: true });
  const second = tilted.slant && (await compareAt(tilted));
  return second?.match === 'same' ? second : content;
}
