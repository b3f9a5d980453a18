/** Finds a page's pictures for an audit, and follows it as it loads more. It only reads the page. */
import { areaOf, deepElements, isDrawn, pictures, shownBy, visiblePart } from './elements.ts';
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
const WATCHED = { subtree: true, childList: true, attributeFilter: ['src', 'srcset', 'style', 'class', 'hidden'] };

interface Scan {
  found: Picture[];
  visible: string[];
  whole: string[];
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
    if (shown) register(key, shown);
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
  const onScreen = new Set<Element>();
  const mutations = new MutationObserver((records) => {
    for (const { type, target, addedNodes } of records) {
      for (const node of type === 'attributes' ? [target] : addedNodes) if (node instanceof Element) changed.add(node);
    }
    void drain();
  });
  const intersections = new IntersectionObserver((changes) => {
    for (const { target, isIntersecting } of changes) onScreen[isIntersecting ? 'add' : 'delete'](target);
  });

  function visit(element: Element): void {
    if (element.shadowRoot) follow(element.shadowRoot);
    // One that is hidden or still fading in is looked at again while it is on screen.
    if (!shownBy(element)) return;
    note(element);
    // The observer reports only after the next frame, by which time the audit has chosen what to check first.
    if (areaOf(visiblePart(element))) onScreen.add(element);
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
      const own = root instanceof Element ? [root, ...(root.shadowRoot ? deepElements(root.shadowRoot) : [])] : [];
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

  stop.signal.addEventListener('abort', () => {
    mutations.disconnect();
    intersections.disconnect();
    watch = undefined;
  });
  follow(document);
  void drain();

  function poll(): Scan {
    const shown = [...onScreen].flatMap((element) => {
      const key = note(element);
      return key ? [{ key, whole: isWhollyVisible(element) }] : [];
    });
    const keysOf = (list: typeof shown): string[] => list.map(({ key }) => key);
    return { found: found.splice(0), visible: keysOf(shown), whole: keysOf(shown.filter(({ whole }) => whole)) };
  }

  return { poll, stop };
}

/** Returns the key of the element's picture, and reports the picture if it is new. */
function note(element: Element): string | undefined {
  // A recycled node has already moved, but keeps its old address until the new picture has loaded.
  const isLoading = element instanceof HTMLImageElement && !element.complete;
  const shown = isLoading || element instanceof HTMLVideoElement ? undefined : shownBy(element);
  if (!shown) return undefined;
  const { width, height } = element.getBoundingClientRect();
  if (Math.min(width, height) < MIN_SIDE || !isDrawn(element)) return undefined;
  const known = shown.url ? keys.get(shown.url) : canvasKeys.get(element);
  const key = known ?? `${audit}:${Math.random()}`;
  if (shown.url) keys.set(shown.url, key);
  else canvasKeys.set(element, key);
  if (!known) found.push(describe(key, shown));
  if (!lookUp(key) || areaOf(visiblePart(element))) register(key, shown);
  return key;
}

/** All of it is in the window, or as much as fits. */
function isWhollyVisible(element: Element): boolean {
  const { width, height } = element.getBoundingClientRect();
  return areaOf(visiblePart(element)) >= 0.98 * Math.min(width, innerWidth) * Math.min(height, innerHeight);
}
