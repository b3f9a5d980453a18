/** Finds a page's pictures for an audit, and follows it as it loads more. It only reads the page. */
import { frameOf, visibleArea } from './boxes.ts';
import { deepElements, isDrawn, pictures, shadowOf, shownBy, type Shown } from './elements.ts';
import type { Picture } from './messages.ts';
import { describe, entries, lookUp, register } from './registry.ts';

/** Shown smaller than this, a picture is an avatar or an icon. */
const MIN_SIDE = 100;
/** The page's thread is held for half a frame at most, so that scrolling stays smooth. */
const SLICE_MS = 8;
/** The watch ends by itself when the audit stops asking. */
const LEASE_MS = 10_000;
/** How long a feed may take to draw again what it had dropped. */
const REVEAL_WAIT_MS = 2000;
/** A new style sheet or shadow root changes no element, so the whole page is walked again at this interval. */
const RESCAN_MS = 10_000;
const WATCHED = {
  subtree: true,
  childList: true,
  attributeFilter: ['src', 'srcset', 'poster', 'style', 'class', 'hidden'],
};
/** The shares of an element on screen at which the browser reports on it. */
const THRESHOLDS = [0, 0.5, 0.98];

interface Scan {
  found: Picture[];
  visible: string[];
  whole: Record<string, string>;
}

let audit = '';
/** By address, so that a picture shown twice, or in a recycled node, is one picture. */
let keys = new Map<string, string>();
let canvasKeys = new WeakMap<Element, string>();
let found: Picture[] = [];
let watch: { poll(): Scan; lease?: ReturnType<typeof setTimeout>; stop: AbortController } | undefined;

export function scan(id: string): Scan {
  if (id !== audit) {
    watch?.stop.abort();
    for (const key of entries.keys()) if (audit && key.startsWith(audit)) entries.delete(key);
    [audit, keys, canvasKeys, found] = [id, new Map(), new WeakMap(), []];
  }
  const current = (watch ??= startWatch());
  clearTimeout(current.lease);
  current.lease = setTimeout(() => current.stop.abort(), LEASE_MS);
  return current.poll();
}

/** Scrolls to a picture and outlines it. If the feed has dropped it, scrolls to where it was and looks again. */
export async function reveal(key: string): Promise<boolean> {
  const entry = entries.get(key);
  const find = (): Element | undefined => {
    const shown = lookUp(key) ?? pictures().find(({ url }) => url && url === entry?.url);
    if (shown && !lookUp(key)) register(key, shown);
    return shown?.element;
  };
  if (entry && !find()) {
    scrollTo({ top: entry.top, behavior: 'instant' });
    for (let waited = 0; waited < REVEAL_WAIT_MS && !find(); waited += 100)
      await new Promise((resolve) => setTimeout(resolve, 100));
  }
  const element = find();
  element?.scrollIntoView({ block: 'center', inline: 'center', behavior: 'instant' });
  element?.animate({ outline: ['4px solid #2b52b8', '4px solid transparent'] }, 2000);
  return Boolean(element);
}

function startWatch(): NonNullable<typeof watch> {
  const stop = new AbortController();
  const changed = new Set<Element | Document>([document]);
  /** With the share of each that its frames and containers let through. */
  const onScreen = new Map<Element, number>();
  const mutations = new MutationObserver((records) => {
    for (const { type, target, addedNodes } of records) {
      for (const node of type === 'attributes' ? [target] : addedNodes) if (node instanceof Element) changed.add(node);
    }
    void drain();
  });
  const intersections = new IntersectionObserver(
    (changes) => {
      for (const { target, isIntersecting, intersectionRatio } of changes) {
        if (isIntersecting) onScreen.set(target, intersectionRatio);
        else onScreen.delete(target);
      }
    },
    { threshold: THRESHOLDS },
  );

  function visit(element: Element): void {
    const shadow = shadowOf(element);
    if (shadow) follow(shadow);
    // One that is hidden or still fading in is looked at again while it is on screen.
    const all = shownBy(element);
    if (all.length === 0) return;
    all.forEach(note);
    // The observer reports only after the next frame, by which time the audit has chosen what to check first.
    if (all.some(visibleArea) && !onScreen.has(element)) onScreen.set(element, 0);
    intersections.observe(element);
  }

  const onLoad = ({ target }: Event): void => void (target instanceof Element && visit(target));

  function follow(root: Document | ShadowRoot): void {
    mutations.observe(root, WATCHED);
    root.addEventListener('load', onLoad, { capture: true, signal: stop.signal });
  }

  let draining = false;
  async function drain(): Promise<void> {
    if (draining) return;
    draining = true;
    let deadline = performance.now() + SLICE_MS;
    for (const root of changed) {
      changed.delete(root);
      const shadow = root instanceof Element && shadowOf(root);
      const own = root instanceof Element ? [root, ...(shadow ? deepElements(shadow) : [])] : [];
      for (const element of [...own, ...deepElements(root)]) {
        if (stop.signal.aborted) return;
        visit(element);
        if (performance.now() < deadline) continue;
        await new Promise((resolve) => setTimeout(resolve, SLICE_MS));
        deadline = performance.now() + SLICE_MS;
      }
    }
    draining = false;
  }

  const rescan = setInterval(() => {
    if (!document.hidden) changed.add(document);
    void drain();
  }, RESCAN_MS);
  stop.signal.addEventListener('abort', () => {
    clearInterval(rescan);
    mutations.disconnect();
    intersections.disconnect();
    watch = undefined;
  });
  follow(document);
  void drain();

  function poll(): Scan {
    const scan: Omit<Scan, 'found'> = { visible: [], whole: {} };
    for (const [element, share] of onScreen) {
      for (const shown of shownBy(element)) {
        const key = note(shown);
        if (!key) continue;
        scan.visible.push(key);
        if (share > 0 && entries.get(key)?.element.deref() === element && isWhollyVisible(shown))
          scan.whole[key] = `${Math.round(frameOf(shown).y)} ${share.toFixed(2)}`;
      }
    }
    return { found: found.splice(0), ...scan };
  }

  return { poll, stop };
}

/** Returns the picture's key, and reports the picture if it is new. */
function note(shown: Shown): string | undefined {
  const { element, url, css } = shown;
  // A recycled node has already moved, but keeps its old address until the new picture has loaded.
  if (element instanceof HTMLImageElement && !element.complete) return undefined;
  if (element instanceof HTMLVideoElement && !url) return undefined;
  const { width, height } = frameOf(shown);
  // An inline element is as high as a line of text, whatever picture it holds.
  const isInline = css?.pseudo && css.layer === undefined && getComputedStyle(element).display === 'inline';
  if (Math.min(width, isInline ? width : height) < MIN_SIDE || !isDrawn(element)) return undefined;
  const known = url ? keys.get(url) : canvasKeys.get(element);
  const key = known ?? `${audit}:${Math.random()}`;
  if (url) keys.set(url, key);
  else canvasKeys.set(element, key);
  if (!known) found.push(describe(key, shown));
  const held = lookUp(key);
  if (!held || (!entries.get(key)?.captured && !isWhollyVisible(held) && visibleArea(shown))) register(key, shown);
  return key;
}

/** All of it is in the window, or as much as fits. */
function isWhollyVisible(shown: Shown): boolean {
  const { width, height } = frameOf(shown);
  return visibleArea(shown) >= 0.98 * Math.min(width, innerWidth) * Math.min(height, innerHeight);
}
