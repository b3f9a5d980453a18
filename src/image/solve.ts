/** The linear solver behind every least-squares fit of pixels or levels. */

/** Gauss-Jordan elimination of positive definite equations, whose last column is their right side. It overwrites them. */
export function solve(rows: Float64Array[]): number[] {
  for (const [column, pivot] of rows.entries()) {
    for (const row of rows) {
      if (row === pivot) continue;
      const factor = row[column] / pivot[column];
      for (let at = column; at <= rows.length; at++) row[at] -= factor * pivot[at];
    }
  }
  return rows.map((row, column) => row[rows.length] / row[column]);
}
