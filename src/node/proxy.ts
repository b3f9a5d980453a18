/** Sends requests through the proxy that the environment names, by curl's conventions. Node's `fetch` ignores it. */
import { BlockList, isIP } from 'node:net';
import type { Dispatcher } from 'undici';
import { MetasealError } from '../errors.ts';

type Environment = Record<string, string | undefined>;

const directFetch = globalThis.fetch;
const setting = (env: Environment, name: string): string => (env[name] || env[name.toUpperCase()] || '').trim();

/** The proxy for an address: `https_proxy` or `http_proxy`, else `all_proxy`, unless `no_proxy` covers the host. */
export function proxyFor(url: URL, env: Environment = process.env): URL | undefined {
  const name = [`${url.protocol.slice(0, -1)}_proxy`, 'all_proxy'].find((each) => setting(env, each));
  const exceptions = setting(env, 'no_proxy')
    .toLowerCase()
    .split(/[\s,;]+/);
  if (!name || exceptions.some((entry) => covers(entry, url))) return undefined;
  const address = setting(env, name).replace(/^(?!\w+:\/\/)/, 'http://');
  if (URL.canParse(address) && /^https?:/i.test(address)) return new URL(address);
  // The value is not quoted, as it may hold a password.
  throw new MetasealError(
    'bad-proxy',
    `${name.toUpperCase()} must name an HTTP proxy, as in http://proxy.example:8080.`,
  );
}

/** An entry is `*`, a domain with its subdomains, an address or a range of them, and may end in a port. */
function covers(entry: string, url: URL): boolean {
  if (entry === '*') return true;
  const host = url.hostname.replace(/^\[|\]$|\.$/g, '');
  const [, name, port] = (!isIP(entry.split('/')[0]) && /^(.*):(\d+)$/.exec(entry)) || ['', entry];
  if (port && port !== (url.port || (url.protocol === 'https:' ? '443' : '80'))) return false;

  const [wanted, prefix] = name.replace(/^\*?\.|^\[|\]$|\.$/g, '').split('/');
  const version = isIP(wanted);
  if (!version) return wanted !== '' && (host === wanted || (!isIP(host) && host.endsWith(`.${wanted}`)));
  const [family, length] = version === 4 ? (['ipv4', 32] as const) : (['ipv6', 128] as const);
  if (isIP(host) !== version || (prefix !== undefined && !(/^\d+$/.test(prefix) && Number(prefix) <= length)))
    return false;
  const range = new BlockList();
  range.addSubnet(wanted, Number(prefix ?? length), family);
  return range.check(host, family);
}

let dispatcher: Dispatcher | undefined;

/** `fetch` through the proxy. Each step of a redirect is routed on its own. */
export const proxiedFetch: typeof fetch = async (resource, options) => {
  if (!['https_proxy', 'http_proxy', 'all_proxy'].some((name) => setting(process.env, name))) {
    return directFetch(resource, options);
  }
  // Node's own fetch takes only the dispatchers of the undici that it was built with.
  const undici = await import('undici');
  dispatcher ??= new undici.Agent({
    factory(origin, poolOptions) {
      const proxy = proxyFor(new URL(origin));
      // Many proxies open tunnels to port 443 only, and expect plain HTTP as it is.
      return proxy
        ? new undici.ProxyAgent({ uri: proxy.href, proxyTunnel: false })
        : new undici.Pool(origin, poolOptions);
    },
  });
  return (undici.fetch as unknown as typeof fetch)(resource, { ...options, dispatcher } as RequestInit);
};
