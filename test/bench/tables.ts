/** Counts outcomes and writes them as Markdown. */
import type { Row } from './part.ts';

export function table(head: string[], rows: (string | number)[][]): string {
  return [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

export function named(rows: Row[], name: string): Row[] {
  return rows.filter((row) => row.name === name);
}

export function inGroup(rows: Row[], group: Row['group']): Row[] {
  return rows.filter((row) => row.group === group);
}

export function namesIn(rows: Row[]): string[] {
  return [...new Set(rows.map(({ name }) => name))];
}

export function isVerified({ status }: Row): boolean {
  return status === 'verified';
}

export function isNamed({ status }: Row): boolean {
  return status === 'verified' || status === 'partial';
}

export function isAccused({ status }: Row): boolean {
  return status === 'altered' || status === 'mismatch';
}

export function percent(rows: Row[], holds: (row: Row) => boolean): number {
  return (100 * rows.filter(holds).length) / rows.length;
}

/** Such as "97.5% (115/118)", and marked if it is under `must` per cent. */
export function share(rows: Row[], holds: (row: Row) => boolean, must = 0): string {
  if (rows.length === 0) return '';
  const value = percent(rows, holds);
  return `${value.toFixed(1)}% (${rows.filter(holds).length}/${rows.length})${value < must ? ' **missed**' : ''}`;
}

/** Such as "2001 mismatch, 5 altered". */
export function tally(rows: Row[]): string {
  const counts = new Map<Row['status'], number>();
  for (const { status } of rows) counts.set(status, (counts.get(status) ?? 0) + 1);
  return [...counts]
    .sort((a, b) => b[1] - a[1])
    .map(([status, count]) => `${count} ${status}`)
    .join(', ');
}

export function valuesOf(rows: Row[], figure: string): number[] {
  return rows.flatMap(({ figures }) => figures?.[figure] ?? []);
}

/** Over the rows that have the figure. */
export function mean(rows: Row[], figure: string, digits: number): string {
  const values = valuesOf(rows, figure);
  return values.length > 0 ? (values.reduce((sum, value) => sum + value) / values.length).toFixed(digits) : '';
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

export function tallies(rows: Row[]): string {
  return table(
    ['case', 'tries', 'verified', 'verdicts'],
    namesIn(rows).map((name) => {
      const tries = named(rows, name);
      return [name, tries.length, tries.filter(isVerified).length, tally(tries)];
    }),
  );
}
