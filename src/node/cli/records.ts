/** Prints one record a picture: as readable text, JSON Lines or CSV. */
import { Option, type Command } from 'commander';
import { csvRow } from '../../text/csv.ts';
import { safeJson } from '../../text/display.ts';
import { print } from './terminal.ts';

export interface RecordOptions {
  json?: boolean;
  csv?: boolean;
  header: boolean;
}

export interface Layout<Row> {
  toJson(row: Row): object;
  /** CSV's headings, and each one's cell. */
  columns: Record<string, (row: Row) => string | number | undefined>;
  printText(row: Row): Promise<void>;
}

export function addRecordOptions(command: Command): Command {
  return command
    .option('--json', 'print one JSON object a line, in input order')
    .addOption(new Option('--csv', 'print CSV, in input order').conflicts('json'))
    .option('--no-header', "leave out the CSV's first row, to join the output of several runs");
}

export function isText({ json, csv }: RecordOptions): boolean {
  return !json && !csv;
}

export function recordPrinter<Row>(options: RecordOptions, layout: Layout<Row>): (row: Row) => Promise<void> {
  if (isText(options)) return layout.printText;
  if (options.json) return (row) => print(`${safeJson(layout.toJson(row))}\n`);
  let header = options.header ? csvRow(Object.keys(layout.columns)) : '';
  return (row) => {
    const text = header + csvRow(Object.values(layout.columns).map((cell) => cell(row)));
    header = '';
    return print(text);
  };
}

/** The line that ends a run over several pictures: "12 pictures: 10 verified, 2 no-seal". */
export function summary(tally: ReadonlyMap<string, number>): string {
  const total = [...tally.values()].reduce((sum, count) => sum + count, 0);
  const counts = [...tally].sort(([, a], [, b]) => b - a).map(([status, count]) => `${count} ${status}`);
  return `\n${total} ${total === 1 ? 'picture' : 'pictures'}: ${counts.join(', ')}\n`;
}
