/** Where a point of a stored picture lands once its orientation, numbered as in EXIF, is applied. */

export const swapsSides = (orientation: number): boolean => orientation > 4;

/** `size` is the stored picture's, in the units of `x` and `y`. */
export function turnPoint(
  orientation: number,
  x: number,
  y: number,
  [width, height]: readonly number[] = [1, 1],
): number[] {
  const across = [2, 3, 7, 8].includes(orientation) ? width - x : x;
  const down = [3, 4, 6, 7].includes(orientation) ? height - y : y;
  return swapsSides(orientation) ? [down, across] : [across, down];
}
