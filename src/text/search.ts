/** Searching as people type: any order of words, any case, with or without accents. */

/** A test of whether every word of the query occurs in one of the fields. */
export function matcher(query: string): (fields: (string | undefined)[]) => boolean {
  const words = fold(query).split(/\s+/);
  return (fields) => {
    const text = fold(fields.join('\n'));
    return words.every((word) => text.includes(word));
  };
}

function fold(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/\p{Diacritic}/gu, '')
    .toLowerCase();
}
