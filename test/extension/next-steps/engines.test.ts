import { expect, test } from 'vitest';
import { searchableAddress, searchLinks } from '../../../src/extension/next-steps/engines.ts';

test('each engine is given the address whole, in one parameter', () => {
  const address = searchableAddress({ method: 'download', imageUrl: 'https://cdn.example/a.jpg?w=1&sig=a%2Fb#part' });
  expect(address).toBe('https://cdn.example/a.jpg?w=1&sig=a%2Fb');
  const sent = searchLinks(address).map(({ url }) => [
    new URL(url).host,
    [...new URL(url).searchParams.values()].at(-1),
  ]);
  expect(sent).toEqual([
    ['lens.google.com', address],
    ['www.bing.com', `imgurl:${address}`],
    ['yandex.com', address],
    ['www.tineye.com', address],
  ]);
});

test.each([
  'https://wiki.corp/a.jpg',
  'http://192.168.1.4/a.jpg',
  'https://user:secret@cdn.example/a.jpg',
  'https://cdn.example/cut-short…',
  'file:///home/a.jpg',
  'data:image/png;base64,AAAA',
])('%s is sent nowhere', (imageUrl) => {
  const links = searchLinks(searchableAddress({ method: 'download', imageUrl }));
  expect(links.map(({ url }) => new URL(url).search)).toEqual(['', '', '', '']);
});

test('an address whose file was not the picture on screen is not searched for', () => {
  expect(searchableAddress({ method: 'capture', imageUrl: 'https://cdn.example/a.jpg' })).toBeUndefined();
});
