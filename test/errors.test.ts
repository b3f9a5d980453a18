/** docs/library.md lists the codes of errors and warnings, and the library's exports. */
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const read = (path: string) => readFileSync(new URL(`../${path}`, import.meta.url), 'utf8');
const matches = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map(([, match]) => match);

const manual = read('docs/library.md');
const items = matches(manual.slice(manual.indexOf('\n## Errors')), /^- (`.*?`):/gm);
const listed = items.flatMap((item) => matches(item, /`([^`]+)`/g));

const sources = readdirSync(new URL('../src', import.meta.url), { recursive: true, encoding: 'utf8' })
  .filter((file) => /(\.tsx?|messages\.json)$/.test(file))
  .map((file) => read(`src/${file}`));

function codesIn(source: string) {
  // Some files take the code from a table, where a message follows it.
  const hasTable = /new MetasealError\(\s*code\b/.test(source);
  return [
    ...matches(source, /(?:new MetasealError\(|\brefusal\(|\bcode:)\s*'([a-z][a-z\d-]*)'/g),
    ...matches(source, /^ {2}"error_(\w+)":/gm).map((key) => key.replaceAll('_', '-')),
    ...(hasTable ? matches(source, /'([a-z][a-z\d-]*)',\s*['`][^'`]* /g) : []),
  ];
}

const codes = new Set(sources.flatMap(codesIn));

test('codes are found in each form that the source gives them', () => {
  expect([...codes]).toEqual(expect.arrayContaining(['no-key', 'forbidden', 'dense-qr', 'no-picture', 'link-loop']));
});

test('every code in the source is listed in docs/library.md', () => {
  expect([...codes].filter((code) => !listed.includes(code))).toEqual([]);
});

test('every listed code is in the source', () => {
  const composed = ['cannot-read', 'cannot-write'];
  const isQuoted = (code: string) => sources.some((source) => source.includes(`'${code}'`));
  expect(listed.filter((code) => !codes.has(code) && !isQuoted(code) && !composed.includes(code))).toEqual([]);
});

test('every export of the library is named in docs/library.md', () => {
  const names = matches(read('src/index.ts'), /^export (?:type )?\{([^}]+)\}/gm).flatMap((list) => list.match(/\w+/g)!);
  expect(names).toContain('verify');
  expect(names.filter((name) => !new RegExp(`\`(await )?${name}\\b`).test(manual))).toEqual([]);
});
