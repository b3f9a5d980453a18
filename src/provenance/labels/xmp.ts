/** Reads one XMP property by its local name, as writers differ in prefix and in form. */

const ENTITIES: Record<string, string | undefined> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
/** No value that is read here is longer, and a bound keeps each search linear. */
const WINDOW = 8000;
const MAX_CODE_POINT = 0x10ffff;

/** From an attribute, an element, its `rdf:resource`, or the first item of its list. */
export function xmpValue(xmp: string | undefined, name: string): string | undefined {
  const opening = new RegExp(`\\s[\\w.-]{1,40}:${name}\\s?=\\s?(["'])|<(?:[\\w.-]{1,40}:)?${name}(?=[\\s/>])`, 'i');
  const found = xmp === undefined ? null : opening.exec(xmp);
  if (!found) return undefined;
  const rest = found.input.slice(found.index + found[0].length).slice(0, WINDOW);
  const value = found[1]
    ? rest.split(found[1], 1)[0]
    : (/^[^>]*?:resource=["']([^"']*)/.exec(rest) ?? /^[^>]*(?<!\/)>(?:\s*<rdf:[^>]*(?<!\/)>)*([^<]*)/.exec(rest))?.[1];
  return value?.replace(/&(#?)(\w{1,8});/g, unescape).trim() || undefined;
}

function unescape(entity: string, numeric: string, name: string): string {
  const code = Number(`0${name}`);
  if (numeric) return code <= MAX_CODE_POINT ? String.fromCodePoint(code) : entity;
  return Object.hasOwn(ENTITIES, name) ? (ENTITIES[name] ?? entity) : entity;
}
