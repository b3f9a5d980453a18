/** How the pointer and the keyboard shape the box. It never leaves the window. */
import type { Rect, Size } from '../layout.ts';

/** No seal is read from fewer pixels a side. */
export const MIN_SIDE = 96;
/** In CSS pixels, for one press of an arrow key, and for one with Alt or Ctrl. */
const [STEP, FINE_STEP] = [20, 1];
const ARROWS: Record<string, [number, number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

type Point = Pick<Rect, 'x' | 'y'>;
type Press = Pick<KeyboardEvent, 'key' | 'shiftKey' | 'altKey' | 'ctrlKey'>;

export function middleOf({ width, height }: Size): Rect {
  return {
    x: Math.round(width / 4),
    y: Math.round(height / 4),
    width: Math.round(width / 2),
    height: Math.round(height / 2),
  };
}

export function between(from: Point, to: Point, { width, height }: Size): Rect {
  const [left, right] = [from.x, to.x].map((x) => clamp(x, 0, width)).sort((a, b) => a - b);
  const [top, bottom] = [from.y, to.y].map((y) => clamp(y, 0, height)).sort((a, b) => a - b);
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/** An arrow moves the box, and with Shift its lower right corner. Undefined for any other key. */
export function afterKey(box: Rect, { key, shiftKey, altKey, ctrlKey }: Press, window: Size): Rect | undefined {
  const [across, down] = ARROWS[key]?.map((sign) => sign * (altKey || ctrlKey ? FINE_STEP : STEP)) ?? [];
  if (across === undefined) return undefined;
  const { x, y, width, height } = box;
  return shiftKey
    ? {
        x,
        y,
        width: clamp(width + across, STEP, window.width - x),
        height: clamp(height + down, STEP, window.height - y),
      }
    : { x: clamp(x + across, 0, window.width - width), y: clamp(y + down, 0, window.height - height), width, height };
}

function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}
