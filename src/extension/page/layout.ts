/** Where CSS paints a picture: `object-fit` and `background-size`, with their positions. */

export interface Size {
  width: number;
  height: number;
}

export interface Rect extends Size {
  x: number;
  y: number;
}

/** An element's computed style, in CSS pixels from the corner of its frame's viewport. */
export interface Layout {
  /** The box that the picture is fitted into. */
  area: Rect;
  /** A value of `object-fit` or of `background-size`. */
  fit: string;
  position: string;
  /** The picture's own size in CSS pixels. Absent for a background, which has the size of its file. */
  natural?: Size;
  /** How much a CSS transform enlarges the element. */
  zoom: number;
}

const RIM = 2;

/** The rectangle of the whole picture, which `cover` makes larger than what is shown. */
export function paintedBox({ area, fit, position, natural, zoom }: Layout, file: Size): Rect {
  const own = natural ?? file;
  const size = paintedSize(fit, area, { width: own.width * zoom, height: own.height * zoom }, zoom);
  const [across = '50%', down = '50%'] = splitValues(position);
  return {
    x: area.x + resolveLength(across, area.width - size.width, zoom),
    y: area.y + resolveLength(down, area.height - size.height, zoom),
    ...size,
  };
}

export function intersect(a: Rect, b: Rect): Rect {
  const x = Math.max(a.x, b.x);
  const y = Math.max(a.y, b.y);
  const width = Math.max(0, Math.min(a.x + a.width, b.x + b.width) - x);
  return { x, y, width, height: Math.max(0, Math.min(a.y + a.height, b.y + b.height) - y) };
}

/** Scales a rectangle about the origin, then shifts it. */
export function moveRect({ x, y, width, height }: Rect, right: number, down: number, scale = 1): Rect {
  return { x: x * scale + right, y: y * scale + down, width: width * scale, height: height * scale };
}

/** Browsers paint a picture with its edges on the nearest device pixels. */
export function snapToPixels({ x, y, width, height }: Rect): Rect {
  const [left, top, right, bottom] = [x, y, x + width, y + height].map(Math.round);
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/** The whole pixels within a rectangle. */
export function innerPixels({ x, y, width, height }: Rect): Rect {
  const left = Math.ceil(x - 0.01);
  const top = Math.ceil(y - 0.01);
  return { x: left, y: top, width: Math.floor(x + width + 0.01) - left, height: Math.floor(y + height + 0.01) - top };
}

/** A browser may blend a picture's outermost pixels with what lies behind them, so no comparison looks at those. */
export function withoutRim({ x, y, width, height }: Rect): Rect {
  return { x: x + RIM, y: y + RIM, width: width - 2 * RIM, height: height - 2 * RIM };
}

function paintedSize(fit: string, area: Size, own: Size, zoom: number): Size {
  const scaled = (scale: number): Size => ({ width: own.width * scale, height: own.height * scale });
  const fits = [area.width / own.width, area.height / own.height];
  if (fit === 'fill') return { width: area.width, height: area.height };
  if (fit === 'none') return own;
  if (fit === 'cover') return scaled(Math.max(...fits));
  if (fit === 'contain') return scaled(Math.min(...fits));
  if (fit === 'scale-down') return scaled(Math.min(1, ...fits));
  const [across = 'auto', down = 'auto'] = splitValues(fit);
  const width = resolveLength(across, area.width, zoom);
  const height = resolveLength(down, area.height, zoom);
  if (across === 'auto') return down === 'auto' ? own : scaled(height / own.height);
  return down === 'auto' ? scaled(width / own.width) : { width, height };
}

function splitValues(text: string): string[] {
  return text.match(/calc\([^)]*\)|\S+/g) ?? [];
}

/** A computed length is pixels, a percentage, or a `calc()` sum of the two. */
function resolveLength(text: string, whole: number, zoom: number): number {
  const terms = [...text.replaceAll('- ', '-').matchAll(/(-?[\d.]+)(%|px)/g)];
  return terms.reduce((sum, [, amount, unit]) => sum + Number(amount) * (unit === '%' ? whole / 100 : zoom), 0);
}
