/** Checks the transparency of a copy that has some. Its coarse pictures are flattened on white, and do not show it. */
import { mapPlane, type Plane } from '../../image/pixels.ts';
import type { Cells } from '../../provenance/outline/cells.ts';
import type { Outline } from '../../provenance/outline/outline.ts';
import type { Statement } from '../../provenance/statement.ts';

/** A share of a cell that is see-through where the signed picture was opaque. It can hide content on a dark page. */
const MAX_TRANSPARENCY = 0.02;
/** What resampling, or a palette's few levels of alpha, does to the mean: of hard edges, and for each soft share. */
const OPACITY_ERROR = { hard: 0.0006, soft: 0.1 };

/** Whether a signed luma cell may have been wholly transparent. */
export function isBlank({ luma, step }: Outline, cell: number): boolean {
  return luma.data[cell] + step / 2 >= 254;
}

/** Above 0 for the blank cells that show something. If there are none, for all that show a part of the background. */
export function shownOnBlank(signed: Outline, shown: Plane): Plane {
  const onBlank = mapPlane(shown, (share, at) => (isBlank(signed, at) ? share - MAX_TRANSPARENCY : 0));
  if (onBlank.data.some((share) => share > 0)) return onBlank;
  const mixed = mapPlane(shown, (share) => Math.min(share, 1 - share) - MAX_TRANSPARENCY);
  return mixed.data.some((share) => share > 0) ? mixed : mapPlane(shown, () => 1);
}

/** Above 0 for each luma cell whose transparency is not the signed one. */
export function changedOpacity({ transparent, alpha, outline }: Statement, { transparency, coverage }: Cells): Plane {
  if (!transparent) return mapPlane(transparency, (share) => share - MAX_TRANSPARENCY);
  const unchanged = mapPlane(transparency, () => 0);
  const mean = (plane: Plane): number => plane.data.reduce((sum, value) => sum + value, 0) / plane.data.length;
  const clear = mean(mapPlane(transparency, (share, at) => share * coverage.data[at]));
  if (!alpha || clear === 0) return unchanged;
  const [surplus, error] = [clear - (1 - alpha.opacity), OPACITY_ERROR.hard + OPACITY_ERROR.soft * alpha.soft];
  if (surplus > error) return mapPlane(transparency, (share) => share);
  // What was cropped may have been the transparent part.
  const covered = -surplus - (1 - mean(coverage));
  return covered > error
    ? shownOnBlank(
        outline,
        mapPlane(transparency, (share) => 1 - share),
      )
    : unchanged;
}

/** Whether a picture that was sealed with transparency has none left. A crop may have taken all that there was. */
export function wasFlattened({ transparent }: Statement, { transparency, coverage }: Cells): boolean {
  return transparent && transparency.data.every((share, at) => share === 0 && coverage.data[at] > 0.9);
}
