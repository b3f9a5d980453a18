/** The paper's tamper evidence: places where the seal's cells no longer read as they were written. */
import type { Extraction } from '../carrier/reading.ts';
import { readingsOf } from '../carrier/lattice.ts';
import { boxBlur } from '../picture/blur.ts';
import { mapPlane, type Plane } from '../picture/pixels.ts';

export function damageOf({ levels, step, decoded }: Extraction): Plane {
  const signs = decoded?.signs ?? [];
  const evidence = mapPlane(readingsOf(levels, step), (reading, cell) => -Math.log(1 + 0.6 * reading * signs[cell]));
  return mapPlane(boxBlur(evidence, 5), (mean) => mean * 121 - 8);
}
