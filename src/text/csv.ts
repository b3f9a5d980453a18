/** CSV (RFC 4180) that a spreadsheet opens without running anything in it. */
import { revealHidden } from './display.ts';

/**
 * A spreadsheet reads a cell that starts with one of these as a formula. Where the list separator
 * is a semicolon, it also starts a new cell after each one, quoted or not.
 */
const FORMULA_START = /(^|;)(?=[\s"]*[=+\-@\uff1d\uff0b\uff0d\uff20])/g;

/** One record with its line ending. Text that would be a formula gets a leading apostrophe. */
export function csvRow(cells: readonly (string | number | undefined)[]): string {
  return `${cells.map(csvCell).join(',')}\r\n`;
}

function csvCell(cell: string | number | undefined): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  // Spaces are kept, so that a file name in a cell still names its file.
  const text = revealHidden(cell)
    .replace(/[\t\n\r\u2028\u2029]/g, ' ')
    .replace(FORMULA_START, "$1'");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
