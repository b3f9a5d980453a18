/** Takes away for a moment what a page draws over a picture, and the styles that change its look. */
import { frameOf } from '../boxes.ts';
import { ancestry, areaOf, deepElements, overlap, override, splitLayers, type Shown } from '../elements.ts';

export interface Uncovering {
  /** A style turned, filtered, masked or rounded the picture. */
  restyled: boolean;
  /** Something may still lie over it, as no animation overrides `!important` or a selection's tint. */
  obstructed: boolean;
  restore(): void;
}

/** Corners this round are a card's trim: any of 16 pixels, and those that cut off about 1% of the picture. */
const TRIM_RADIUS = 16;
const TRIM_RADIUS_SHARE = 0.11;
const CORNERS = ['top-left', 'top-right', 'bottom-right', 'bottom-left'];
const PSEUDOS = ['::before', '::after'];

/** Each style that changes a picture's look, with its value at rest. */
const EFFECTS = {
  rotate: 'none',
  filter: 'none',
  clipPath: 'none',
  maskImage: 'none',
  mixBlendMode: 'normal',
  backgroundBlendMode: 'normal',
  objectViewBox: 'none',
  imageRendering: 'auto',
};

/** The only change made for the capture that green rests on. Rounder corners could show something else. */
export function squareCorners(shown: Shown): Uncovering {
  const trimmed = ancestry(shown.element).filter((element) => rounding(element, shown) === 'trim');
  const animations = trimmed.map((element) => override(element, { borderRadius: '0' }));
  return { restyled: false, obstructed: false, restore: () => animations.forEach((one) => one.cancel()) };
}

export function uncoverPicture(shown: Shown): Uncovering {
  const { element, css } = shown;
  const chain = ancestry(element);
  const animations: Animation[] = [];
  let restyled = false;
  let obstructed = getSelection()?.type === 'Range' && Boolean(getSelection()?.containsNode(element, true));

  function set(target: Element, styles: Record<string, string>, pseudo?: string): void {
    // Even an override that changes nothing can move a picture to a layer of its own, which is drawn less exactly.
    const changes = Object.entries(styles)
      .map(([name, value]) => ({ name, value, before: styleOf(target, name, pseudo) }))
      .filter(({ value, before }) => before && before !== value);
    if (changes.length === 0) return;
    animations.push(override(target, Object.fromEntries(changes.map(({ name, value }) => [name, value])), pseudo));
    obstructed ||= changes.some(({ name, before }) => styleOf(target, name, pseudo) === before);
  }

  for (const [target, pseudo] of [
    ...(css?.pseudo ? [[element, css.pseudo] as const] : []),
    ...chain.map((one) => [one, undefined] as const),
  ]) {
    const effects = effectsOn(target, pseudo);
    restyled ||= Object.keys(effects).length > 0 || rounding(target, shown) === 'shape';
    const isHolder = target === element && pseudo === css?.pseudo;
    const backgroundImage = isHolder ? onlyOwnLayer(shown) : 'none';
    set(target, { ...effects, opacity: '1', borderRadius: '0px', boxShadow: 'none', outlineStyle: 'none' }, pseudo);
    // Feeds stack a gradient and a picture in one background, and any background shows through a transparent picture.
    if (styleOf(target, 'backgroundImage', pseudo) !== 'none') set(target, { backgroundImage }, pseudo);
  }
  for (const target of chain.slice(0, 2))
    animations.push(override(target, { color: 'transparent', textShadow: 'none' }));

  const box = frameOf(shown);
  for (const other of deepElements()) {
    if (!chain.includes(other)) {
      if (mayReach(other, box)) set(other, { opacity: '0' });
      if (other.matches(':modal')) set(other, { opacity: '0' }, '::backdrop');
      continue;
    }
    for (const pseudo of drawnPseudos(other))
      if (other !== element || pseudo !== css?.pseudo) set(other, { opacity: '0' }, pseudo);
  }

  const restorePlayer = element instanceof HTMLVideoElement ? hidePlayer(element) : undefined;
  const restore = (): void => {
    animations.forEach((one) => one.cancel());
    restorePlayer?.();
  };
  return { restyled, obstructed, restore };
}

/** The overrides that undo an element's effects. Its position and size stay, as they keep the picture on screen. */
function effectsOn(element: Element, pseudo?: string): Record<string, string> {
  const active = Object.entries(EFFECTS).filter(([name, rest]) =>
    splitLayers(styleOf(element, name, pseudo) || rest).some((value) => value !== rest && value !== '0deg'),
  );
  const effects = Object.fromEntries(active);
  // Without any filter, the element would stop holding its fixed descendants.
  if (effects.filter) effects.filter = 'opacity(1)';
  const { transform, scale } = getComputedStyle(element, pseudo);
  const { a, b, c, d, e, f, is2D } = new DOMMatrix(transform);
  if (b || c || a < 0 || d < 0 || !is2D)
    effects.transform = `translate(${e}px, ${f}px) scale(${Math.sqrt(Math.abs(a * d - b * c)) || 1})`;
  if (scale.includes('-')) effects.scale = scale.replaceAll('-', '');
  return effects;
}

function onlyOwnLayer({ element, css }: Shown): string {
  const layers = splitLayers(getComputedStyle(element, css?.pseudo).backgroundImage);
  return layers.map((layer, at) => (at === css?.layer ? layer : 'none')).join(', ');
}

/** Whether an element may paint inside `box`: by its own box, or by what it draws outside that. */
function mayReach(element: Element, box: DOMRect): boolean {
  const own = element.getBoundingClientRect();
  if (areaOf(overlap(own, box))) return true;
  if (own.bottom < 0 || own.top > innerHeight || !element.checkVisibility()) return false;
  const { boxShadow, outlineStyle, overflow } = getComputedStyle(element);
  const spills = element.scrollWidth > element.clientWidth + 1 || element.scrollHeight > element.clientHeight + 1;
  return (
    boxShadow !== 'none' ||
    outlineStyle !== 'none' ||
    (spills && overflow === 'visible') ||
    drawnPseudos(element).some((pseudo) => styleOf(element, 'position', pseudo) !== 'static')
  );
}

function drawnPseudos(element: Element): string[] {
  return PSEUDOS.filter((pseudo) => styleOf(element, 'content', pseudo) !== 'none');
}

/** The browser draws a video's controls and subtitles where no style reaches. */
function hidePlayer(video: HTMLVideoElement): () => void {
  const { controls } = video;
  const subtitles = [...video.textTracks].filter(({ mode }) => mode === 'showing');
  const show = (shown: boolean): void => {
    if (controls) video.controls = shown;
    for (const track of subtitles) track.mode = shown ? 'showing' : 'hidden';
  };
  show(false);
  return () => show(true);
}

function rounding(element: Element, shown: Shown): 'none' | 'trim' | 'shape' {
  const style = getComputedStyle(element);
  if (style.borderRadius === '0px') return 'none';
  const { width, height } = element.getBoundingClientRect();
  const radii = CORNERS.flatMap((corner) => style.getPropertyValue(`border-${corner}-radius`).split(' ')).map(
    (text) => parseFloat(text) * (text.endsWith('%') ? Math.max(width, height) / 100 : 1),
  );
  const limit = Math.max(TRIM_RADIUS, TRIM_RADIUS_SHARE * Math.sqrt(areaOf(frameOf(shown))));
  return radii.every((radius) => radius <= limit) ? 'trim' : 'shape';
}

/** Empty for a style that this browser does not know. */
function styleOf(element: Element, name: string, pseudo?: string): string {
  return getComputedStyle(element, pseudo).getPropertyValue(
    name.replace(/[A-Z]/g, (upper) => `-${upper.toLowerCase()}`),
  );
}
