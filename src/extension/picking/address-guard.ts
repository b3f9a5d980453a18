/** Which addresses a page may have the extension fetch. The extension can reach more than the page can. */
import ipaddr from 'ipaddr.js';

/** From the most exposed to the most private. A page may name addresses in its own space or an earlier one. */
const SPACES = ['public', 'private', 'loopback'] as const;
type Space = (typeof SPACES)[number];

const PRIVATE_NAME = /^[^.]+$|\.(local|localdomain|internal|intranet|lan|home|corp|home\.arpa)$/;

/**
 * `pages` are the tab's address and that of the frame that names the picture.
 * Only a local file may name another, and only when `allowFiles` is set: never in an audit.
 */
export function mayFetch(address: string, pages: readonly string[], allowFiles = false): boolean {
  const url = URL.parse(address);
  if (url?.protocol === 'data:' || url?.protocol === 'blob:') return true;
  if (url?.protocol === 'file:') return allowFiles && pages.every((page) => page.startsWith('file:'));
  if (!url || !/^https?:$/.test(url.protocol)) return false;
  const wanted = SPACES.indexOf(spaceOf(url.hostname));
  return pages.every((page) => wanted <= SPACES.indexOf(spaceOfPage(page)));
}

/** Whether `mayFetch` took a name on trust: it may resolve to an address that the page may not name. */
export function needsResolving(address: string, pages: readonly string[]): boolean {
  const { protocol = '', hostname = '' } = URL.parse(address) ?? {};
  const isName = /^https?:$/.test(protocol) && !ipaddr.isValid(bare(hostname)) && spaceOf(hostname) === 'public';
  return isName && pages.some((page) => spaceOfPage(page) !== 'loopback');
}

/** `addresses` are those that a name resolved to. */
export function mayReach(addresses: readonly string[], pages: readonly string[]): boolean {
  return addresses.every((address) => mayFetch(`http://${address.includes(':') ? `[${address}]` : address}/`, pages));
}

function bare(hostname: string): string {
  return hostname.replace(/^\[|\]$|\.+$/g, '');
}

function spaceOfPage(page: string): Space {
  const url = URL.parse(page);
  return url && /^https?:$/.test(url.protocol) ? spaceOf(url.hostname) : 'public';
}

/** The URL parser has already turned octal, hex and short forms of an IPv4 address into dotted decimals. */
function spaceOf(hostname: string): Space {
  const host = bare(hostname);
  if (ipaddr.isValid(host)) {
    const range = ipaddr.process(host).range();
    if (range === 'unicast') return 'public';
    return range === 'loopback' || range === 'unspecified' ? 'loopback' : 'private';
  }
  if (/(^|\.)localhost$/.test(host)) return 'loopback';
  return PRIVATE_NAME.test(host) ? 'private' : 'public';
}
