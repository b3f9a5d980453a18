/** The rung above the outline: a format 2 copy in which no change was found is held against the signed thumbnail. */
import type { ContentMatch } from '../compare/content-match.ts';
import { regionsOf } from '../compare/regions.ts';
import { thumbnailPictures } from '../compare/thumbnail-pictures.ts';
import { matchThumbnail } from '../compare/thumbnail.ts';
import type { Pixels } from '../image/pixels.ts';
import type { Statement } from '../provenance/statement.ts';
import type { Network } from '../watermark/inn/network.ts';
import { polish } from '../watermark/polish.ts';
import type { Extraction } from '../watermark/reading.ts';
import { locate, visibleShare } from '../watermark/sync/placement.ts';

/** With less, the outermost cells are gone, or the signed opacity no longer shows white that was painted on clear. */
const MIN_VISIBLE = { opaque: 0.99, transparent: 0.9994 };
/** Changes that leave the thumbnail's cells as they were signed. */
const HARMLESS = ['mirrored', 'turned', 'margins', 'stretched'];

export async function proveThumbnail(
  network: Network,
  pixels: Pixels,
  statement: Statement,
  extraction: Extraction,
  content: ContentMatch,
): Promise<ContentMatch> {
  const { thumbnail } = statement;
  if (!thumbnail || content.match !== 'same') return content;
  const least = statement.transparent ? MIN_VISIBLE.transparent : MIN_VISIBLE.opaque;
  if (visibleShare(extraction.placement) < least) return { ...content, shortfall: 'incomplete' };

  let match = matchThumbnail(pixels, statement, thumbnail, extraction);
  if (match.outcome === 'unrecovered' || match.outcome === 'changed') {
    // A slight misalignment moves every cell that lies on an edge.
    const again = matchThumbnail(
      pixels,
      statement,
      thumbnail,
      await polish(network, extraction, { geometryOnly: true }),
    );
    if (again.outcome !== 'unrecovered') match = again;
  }
  switch (match.outcome) {
    case 'proven': {
      const unnamed = match.recovered.gain !== 1 && content.adjustments.every(({ kind }) => HARMLESS.includes(kind));
      const adjustments = unnamed ? [...content.adjustments, { kind: 'tone' as const }] : content.adjustments;
      return { ...content, adjustments, proof: 'thumbnail', ...thumbnailPictures(match.recovered) };
    }
    case 'changed': {
      const regions = regionsOf(match.changed).map((region) => ({
        ...locate(region, extraction.placement),
        source: 'fingerprint' as const,
      }));
      return { ...content, match: 'altered', regions, proof: 'thumbnail', ...thumbnailPictures(match.recovered) };
    }
    case 'sharp-edge':
      return { ...content, shortfall: 'sharp-edge' };
    case 'unrecovered':
      return {
        ...content,
        shortfall: content.adjustments.every(({ kind }) => HARMLESS.includes(kind)) ? 'unrecovered' : 'incomplete',
      };
  }
}
