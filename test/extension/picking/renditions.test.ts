import { expect, test } from 'vitest';
import { largerRenditions } from '../../../src/extension/picking/renditions.ts';

test('X: the original, then the largest fixed sizes', () => {
  expect(largerRenditions('https://pbs.twimg.com/media/Ab-1?format=png&name=small', [])).toEqual(
    ['orig', '4096x4096', 'large'].map((name) => `https://pbs.twimg.com/media/Ab-1?format=png&name=${name}`),
  );
});

test.each([
  ['https://pbs.twimg.com/media/Ab?format=webp&name=small', 'https://pbs.twimg.com/media/Ab?format=jpg&name=orig'],
  ['https://pbs.twimg.com/media/Ab.jpg:small', 'https://pbs.twimg.com/media/Ab?format=jpg&name=orig'],
  [
    'https://cdn.bsky.app/img/feed_thumbnail/plain/did/cid@jpeg',
    'https://cdn.bsky.app/img/feed_fullsize/plain/did/cid@jpeg',
  ],
  [
    'https://m.example/system/cache/media_attachments/files/1/2/small/a.png',
    'https://m.example/system/cache/media_attachments/files/1/2/original/a.png',
  ],
  ['https://preview.redd.it/a-title-v0-k3x9.jpeg?width=640&s=1', 'https://i.redd.it/k3x9.jpeg'],
])('%s', (shown, largest) => expect(largerRenditions(shown, [])[0]).toBe(largest));

test('elsewhere, only what the page offers, without repeats and within a bound', () => {
  const shown = 'https://cdn.example/media/a.jpg';
  expect(largerRenditions(shown, [shown, 'b', 'b', 'c', 'd', 'e', 'f'])).toEqual(['b', 'c', 'd', 'e']);
  expect(largerRenditions('data:image/png;base64,/img/feed_thumbnail/', [])).toEqual([]);
});
