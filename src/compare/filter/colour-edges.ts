/** Where a change of colour moves the luma's detail, and so disturbs the seal: along the edges of vivid things. */
import { boxBlur } from '../../image/blur.ts';
import { mapPlane, type Plane } from '../../image/pixels.ts';
import { cellOf, lumaOf, mapSwatch, toYcc, type Swatch } from '../swatch.ts';

/** Samples around each over which contrast is measured: about the reach of the network. */
const REACH = 3;
/** A filter moves the luma by up to a quarter of a change in Cb or Cr, and a cell misreads from some 3 grey levels. */
const COLOUR_CONTRAST = 12;
/** Where colour is gone: an edge of this contrast may have been one of colour, if this many levels leaked around it. */
const LOST = { contrast: 12, leaked: 4 };

function varianceOf(plane: Plane): Plane {
  const means = boxBlur(plane, REACH).data;
  const squares = mapPlane(plane, (value) => value * value);
  return mapPlane(boxBlur(squares, REACH), (square, at) => square - means[at] ** 2);
}

/** The square of the local contrast in colour. */
export function colourContrast(swatch: Swatch): Plane {
  const [cb, cr] = [1, 2].map((part) =>
    varianceOf(mapSwatch(swatch, (red, green, blue) => toYcc(red, green, blue)[part])),
  );
  return mapPlane(cb, (variance, at) => Math.max(0, variance + cr.data[at]));
}

/** Above 0 along the copy's edges of colour. */
export function colourEdges(swatch: Swatch): Plane {
  return mapPlane(colourContrast(swatch), (square) => square - COLOUR_CONTRAST ** 2);
}

/** Above 0 along the edges of a monochrome copy that lie in or beside a cell whose colour `leaked` into its luma. */
export function lostColourEdges(swatch: Swatch, leaked: Plane): Plane {
  const variance = varianceOf(mapSwatch(swatch, lumaOf));
  return mapPlane(variance, (value, at) =>
    leaked.data[cellOf(at, variance.width)] > LOST.leaked ? value - LOST.contrast ** 2 : 0,
  );
}
