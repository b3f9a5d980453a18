/**
 * Finds and edits the properties of an XMP packet (ISO 16684-1) as text, so that all else in it stays as it was.
 * Workers have no XML parser, and a strict one would refuse many a packet that cameras write.
 */

export interface Property {
  /** With its prefix. */
  name: string;
  start: number;
  end: number;
  valueStart: number;
  value: string;
}

export const RDF_END = '</rdf:RDF>';
export const EMPTY_PACKET = `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">${RDF_END}</x:xmpmeta>`;
/** Patterns for any prefix, and for any name. They are bounded, so that no text makes a search slow. */
export const [ANY_PREFIX, ANY_NAME] = ['(?!xmlns:)[\\w.-]{1,64}', '[\\w.-]{0,64}'];

/** Every attribute or element whose name matches a pattern, and that is not inside another such. It takes one pass. */
export function findAll(xmp: string, pattern: string): Property[] {
  const opening = new RegExp(`\\s(${pattern})\\s{0,8}=\\s{0,8}(["'])|<(${pattern})(?=[\\s/>])`, 'g');
  const found: Property[] = [];
  for (let match; (match = opening.exec(xmp));) {
    const [{ length }, attribute, quote, element] = match;
    const start = match.index;
    const valueStart = quote ? start + length : xmp.indexOf('>', start) + 1;
    const [valueEnd, end] = quote ? closingQuote(xmp, quote, valueStart) : closingTag(xmp, element, valueStart);
    if (valueStart === 0 || valueEnd < 0) break;
    found.push({ name: attribute ?? element, start, end, valueStart, value: xmp.slice(valueStart, valueEnd) });
    opening.lastIndex = end;
  }
  return found;
}

function closingQuote(xmp: string, quote: string, from: number): [number, number] {
  const at = xmp.indexOf(quote, from);
  return [at, at + 1];
}

function closingTag(xmp: string, name: string, from: number): [number, number] {
  if (xmp[from - 2] === '/') return [from, from];
  const tags = new RegExp(`<(/?)${name}(?=[\\s/>])[^<>]*>`, 'g');
  tags.lastIndex = from;
  for (let depth = 1, tag; (tag = tags.exec(xmp));) {
    depth += tag[1] ? -1 : tag[0].endsWith('/>') ? 0 : 1;
    if (depth === 0) return [tag.index, tags.lastIndex];
  }
  return [-1, -1];
}

export function valueOf(xmp: string, pattern: string): string | undefined {
  return findAll(xmp, pattern)[0]?.value;
}

/** Puts other text in place of each whole property. */
export function replaceAll(
  xmp: string,
  pattern: string,
  change: (whole: string, property: Property, index: number) => string,
): string {
  let [edited, done] = ['', 0];
  findAll(xmp, pattern).forEach((property, index) => {
    edited += xmp.slice(done, property.start) + change(xmp.slice(property.start, property.end), property, index);
    done = property.end;
  });
  return edited + xmp.slice(done);
}

export function without(xmp: string, pattern: string): string {
  return replaceAll(xmp, pattern, () => '');
}

/** Changes the values of properties that are there. `undefined` leaves one as it is. */
export function setValues(
  xmp: string,
  pattern: string,
  change: (value: string, index: number) => string | number | undefined,
): string {
  return replaceAll(xmp, pattern, (whole, { start, valueStart, value }, index) => {
    if (value === '') return whole;
    const from = valueStart - start;
    return whole.slice(0, from) + (change(value, index) ?? value) + whole.slice(from + value.length);
  });
}

/** Adds `rdf:Description` elements to a packet. */
export function addDescriptions(xmp: string, descriptions: string): string {
  return (xmp.includes(RDF_END) ? xmp : EMPTY_PACKET).replace(RDF_END, () => descriptions + RDF_END);
}
