import { expect, test } from 'vitest';
import { proxyFor } from '../../src/node/proxy.ts';

const HTTPS_PROXY = 'http://proxy.example:8080/';
const routed = (address: string, env: Record<string, string>) => proxyFor(new URL(address), env)?.href;

test('each scheme has its own variable, and lower case comes first', () => {
  expect(routed('https://a.example', { HTTPS_PROXY })).toBe(HTTPS_PROXY);
  expect(routed('http://a.example', { HTTPS_PROXY })).toBeUndefined();
  expect(routed('https://a.example', { HTTPS_PROXY, https_proxy: 'other.example:1' })).toBe('http://other.example:1/');
  expect(routed('http://a.example', { ALL_PROXY: HTTPS_PROXY })).toBe(HTTPS_PROXY);
});

test.each([
  ['*', 'a.example', true],
  ['a.example', 'www.a.example', true],
  ['x.example, .A.example', 'a.example', true],
  ['*.a.example', 'www.a.example', true],
  ['a.example', 'data.example', false],
  ['a.example:443', 'a.example', true],
  ['a.example:8443', 'a.example', false],
  ['127.0.0.0/8', '127.1.2.3:8443', true],
  ['127.0.0.0/24', '127.1.2.3', false],
  ['127.0.0.0/99', '127.0.0.1', false],
  ['0.0.1', '127.0.0.1', false],
  ['::1', '[::1]', true],
  ['[::1]:8443', '[::1]:8443', true],
  [',', 'a.example', false],
])('NO_PROXY=%s covers %s: %s', (NO_PROXY, host, covered) => {
  expect(routed(`https://${host}`, { HTTPS_PROXY, NO_PROXY })).toBe(covered ? undefined : HTTPS_PROXY);
});

test('a proxy that cannot be used is an error, not a direct connection, and its password is not shown', () => {
  const route = () => routed('https://a.example', { HTTPS_PROXY: 'socks5://me:secret@proxy.example' });
  expect(route).toThrow(/HTTPS_PROXY must name an HTTP proxy/);
  expect(route).not.toThrow(/secret/);
});
