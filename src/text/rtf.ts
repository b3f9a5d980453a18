/** The plain text in a Rich Text file, which TextEdit and WordPad save unless they are told not to. */

/** A control word with its number, a byte in hex, another control symbol, a brace, or a run of text. */
const TOKEN = /\\([a-z]+)(-?\d+)? ?|\\'([0-9a-f]{2})|\\([^])|([{}])|([^\\{}\r\n]+)/gi;
/** Groups that hold settings, not text. So does any that opens with `\*`. */
const SETTINGS = new Set(['*', 'fonttbl', 'colortbl', 'stylesheet', 'info', 'pict', 'header', 'footer', 'listtable']);
const CHARACTERS = new Map([
  ...['par', 'line', '\n', '\r'].map((control) => [control, '\n'] as const),
  ...['\\', '{', '}'].map((control) => [control, control] as const),
  ['tab', '\t'],
  ['~', ' '],
  ['_', '-'],
]);

export function isRtf(text: string): boolean {
  return /^\s*\{\\rtf/.test(text);
}

export function rtfText(rtf: string): string {
  const ansi = new TextDecoder('windows-1252');
  /** `fallback` is how many characters follow each Unicode one, for readers that do not know it. */
  const outer: { hidden: boolean; fallback: number }[] = [];
  let group = { hidden: false, fallback: 1 };
  let [text, skip] = ['', 0];
  const add = (characters: string): void => {
    if (!group.hidden) text += characters.slice(skip);
    skip = Math.max(0, skip - characters.length);
  };
  for (const [, word, number, hex, symbol, brace, run] of rtf.matchAll(TOKEN)) {
    const control = word ?? symbol;
    if (brace === '{') outer.push({ ...group });
    else if (brace === '}') group = outer.pop() ?? group;
    else if (hex) add(ansi.decode(Uint8Array.of(parseInt(hex, 16))));
    else if (run) add(run);
    else if (SETTINGS.has(control)) group.hidden = true;
    else if (control === 'uc') group.fallback = Number(number) || 0;
    else add(control === 'u' ? String.fromCharCode(Number(number)) : (CHARACTERS.get(control) ?? ''));
    if (control === 'u') skip = group.fallback;
  }
  return text;
}
