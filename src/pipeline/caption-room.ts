/** Says by how much a caption is too long, in its own characters: they pack to one byte or less in English, and to three in Chinese. */
import { packCaption } from '../provenance/caption-packing.ts';

/** Such as "19 characters too long (its first 18 would fit)", for a caption that must pack into `room` bytes. */
export function describeOverflow(caption: string, room: number): string {
  const characters = Array.from(new Intl.Segmenter().segment(caption), ({ segment }) => segment);
  let [fits, over] = [0, characters.length];
  while (over - fits > 1) {
    const middle = (fits + over) >> 1;
    if (packCaption(characters.slice(0, middle).join('')).length <= room) fits = middle;
    else over = middle;
  }
  const excess = characters.length - fits;
  return `${excess} ${excess === 1 ? 'character' : 'characters'} too long (its first ${fits} would fit)`;
}
