/** Where a subscription lives: an HTTPS URL, or the well-known path of a publisher's domain. */
import { MetasealError } from '../errors.ts';
import { quoteText } from '../text/display.ts';

const WELL_KNOWN_PATH = '/.well-known/metaseal.json';

/** The URL for what a user typed. A site's address with no path stands for its well-known list. */
export function subscriptionUrl(source: string): string {
  const typed = source.trim();
  const address = /^[a-z][a-z0-9+.-]*:\/\//i.test(typed) ? typed : `https://${typed}`;
  if (!URL.canParse(address) || /\s/.test(typed)) {
    throw new MetasealError(
      'bad-list-address',
      `${quoteText(typed)} is not an address. Type a domain such as example.org, or the https:// URL of a list.`,
    );
  }
  const url = new URL(address);
  if (url.protocol !== 'https:') {
    throw new MetasealError(
      'insecure-list-address',
      'Trust lists are fetched over HTTPS only, so that nobody on the way can add a key. Use an https:// address, or import the list as a file.',
    );
  }
  // https://trusted.example@other.example reads as one site and leads to another.
  if (url.username || url.password) {
    throw new MetasealError('bad-list-address', 'A list address cannot hold a user name. Remove the part up to "@".');
  }
  if (url.pathname === '/' && !url.search) url.pathname = WELL_KNOWN_PATH;
  url.hash = '';
  return url.href;
}

/**
 * What is shown as the origin of a name: the bare domain only for the well-known path, which a
 * site's owner controls, and otherwise the URL without its query, which may hold an access token.
 * Hosts stay in Punycode, so that letters of another script cannot imitate a domain.
 */
export function originOf(url: string): string {
  const { host, origin, pathname, search } = new URL(url);
  return pathname === WELL_KNOWN_PATH && !search ? host : origin + pathname;
}

/** Many domains redirect everything to `www`. Asking there directly keeps each step on HTTPS. */
export function wwwAlternative(url: string): string | undefined {
  const { host, pathname } = new URL(url);
  const alternative = `https://www.${host}${pathname}`;
  return originOf(url) === host && !host.startsWith('www.') && URL.canParse(alternative) ? alternative : undefined;
}
