/** The addresses at which platforms keep larger copies of a picture. Each is only a guess until compared. */

type Rule = (url: URL) => string[];

const MAX_RENDITIONS = 4;

/** X: `name=orig` exists only in the upload's own format. */
const x: Rule = (url) => {
  const [, id, extension] = /^\/media\/([\w-]+)(?:\.(\w+))?/.exec(url.pathname) ?? [];
  if (url.hostname !== 'pbs.twimg.com' || !id) return [];
  const shown = url.searchParams.get('format') ?? extension ?? 'jpg';
  const format = shown === 'webp' ? 'jpg' : shown;
  const sized = (name: string, type = format): string => `${url.origin}/media/${id}?format=${type}&name=${name}`;
  return [sized('orig'), ...(shown === 'webp' ? [sized('orig', 'png')] : []), sized('4096x4096'), sized('large')];
};

const bluesky: Rule = (url) => [url.href.replace('/img/feed_thumbnail/', '/img/feed_fullsize/')];

/** Mastodon runs on any host, so it is known by its paths. */
const mastodon: Rule = (url) => [url.href.replace(/(\/media_attachments\/files\/[\d/]+)\/small\//, '$1/original/')];

/** Reddit: a preview's name may begin with the post's title. */
const reddit: Rule = (url) => {
  const id = /(\w+\.\w+)$/.exec(url.pathname)?.[1];
  return url.hostname === 'preview.redd.it' && id ? [`https://i.redd.it/${id}`] : [];
};

/** Larger copies of `shown`, the likeliest first. `offered` are the page's own: a link, or `srcset` entries. */
export function largerRenditions(shown: string, offered: readonly string[]): string[] {
  const url = URL.parse(shown);
  const guessed =
    url && /^https?:$/.test(url.protocol) ? [x, bluesky, mastodon, reddit].flatMap((rule) => rule(url)) : [];
  return [...new Set([...guessed, ...offered])].filter((address) => address !== shown).slice(0, MAX_RENDITIONS);
}
