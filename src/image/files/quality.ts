/** How finely a sealed picture is compressed: as its source warrants, or as the signer asks. */
import { MetasealError } from '../../errors.ts';
import { channelOf, sampleChannel } from '../channel.ts';
import type { Pixels } from '../pixels.ts';
import { psnrOf } from '../psnr.ts';
import type { OutputFormat } from './codec.ts';
import type { Container } from './containers/container.ts';

/**
 * A number from 1 to 100 on the encoder's scale; what suits the source; the same without halving the resolution of
 * colour; or as little loss as the format allows.
 */
export type Quality = number | 'fitted' | 'full-colour' | 'finest';

/**
 * For a source that has already lost detail, and for one that has not. On three training photos, the first leaves the
 * means of a 48x48 grid within 0.16 grey levels (RMS) at twice the source's size; the second takes up to four times.
 */
const QUALITIES = { webp: { lean: 97, rich: 100 }, avif: { lean: 90, rich: 97 } };
/** A lossy file with this many bits a pixel was saved to keep all its detail. */
const RICH_BITS = 2.5;

/** In grey levels. Rounding moves the worst cell of a training photo by 0.5 to 0.6, and clipping by 1 to 1.4. */
const TONES = { cells: 48, drift: 0.8 };

/** Of a written file against its pixels, in dB. Training photos at quality 75 keep 47 or so, and vivid ones 42 to 45. */
const LEAST_PSNR = 44;

export function checkQuality(quality: number | undefined): void {
  if (quality === undefined || (Number.isInteger(quality) && quality >= 1 && quality <= 100)) return;
  throw new MetasealError('bad-quality', 'The quality must be a whole number from 1 to 100.');
}

/** From the smallest file to the most faithful. The first in which the seal holds is kept. */
export function qualitiesToTry(source: Container, format: OutputFormat, asked: number | undefined): Quality[] {
  if (format === 'png' || format === 'gif') return ['finest'];
  if (asked !== undefined) return [asked];
  if (source.compression === 'lossless') return ['finest'];
  const halved = format === 'jpeg' && source.jpeg?.subsampling.includes(2);
  return halved ? ['fitted', 'full-colour', 'finest'] : ['fitted', 'finest'];
}

/** Halving the resolution of vivid colours clips them again, which costs detail and shifts their brightness. */
export function isFaithful(wanted: Pixels, written: Pixels): boolean {
  if (psnrOf(wanted, written) < LEAST_PSNR) return false;
  const [a, b] = [wanted, written].map((pixels) => sampleChannel(channelOf(pixels), TONES.cells, TONES.cells).data);
  return a.every((level, at) => Math.abs(level - b[at]) <= TONES.drift);
}

export function avifQuality(source: Container, sourceBytes: number, quality: Quality): number {
  if (typeof quality === 'number') return quality;
  return QUALITIES.avif[
    quality === 'fitted' && source.format === 'avif' && isLean(source, sourceBytes) ? 'lean' : 'rich'
  ];
}

/** `undefined` is lossless. Lossy WebP always halves the colour resolution, so it is only for a source that did. */
export function webpQuality(source: Container, sourceBytes: number, quality: Quality): number | undefined {
  if (typeof quality === 'number') return quality;
  if (quality === 'finest' || source.compression !== 'subsampled') return undefined;
  return QUALITIES.webp[source.format === 'webp' && isLean(source, sourceBytes) ? 'lean' : 'rich'];
}

function isLean({ compression, width, height }: Container, bytes: number): boolean {
  return compression !== 'lossless' && 8 * bytes < RICH_BITS * width * height;
}
