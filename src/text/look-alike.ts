/** Finds names that a reader would take for one another (Unicode Technical Standard 39). */
import unhomoglyph from 'unhomoglyph';

/**
 * Two names with the same skeleton look alike: they differ only in case, accents, spacing,
 * punctuation, invisible characters, or letters that share a shape (Latin a, Cyrillic а).
 */
export function nameSkeleton(name: string): string {
  const shapes = unhomoglyph(unhomoglyph(name.normalize('NFKD')).toLowerCase());
  return shapes
    .normalize('NFKD')
    .replace(/[^\p{L}\p{N}]|\p{Default_Ignorable_Code_Point}/gu, '')
    .replaceAll('i', 'l') // A capital I has already become l, so the small one must follow it.
    .replaceAll('rn', 'm');
}
