/** Gives pictures keys by which the extension can name them, without keeping their elements alive. */
import { browser } from 'wxt/browser';
import { shownBy, type Shown } from './elements.ts';
import type { Picture } from './messages.ts';

interface Entry {
  element: WeakRef<Element>;
  url?: string;
  pseudo?: string;
  /** Where the page was scrolled to show it, as a recycling feed drops what is out of sight. */
  top: number;
  /** The screen was captured for this element, so no other with the same picture may take its key. */
  captured?: boolean;
}

const PICTURE_LINK = /\.(jpe?g|png|webp|avif|gif)$/i;

/** The content script and those injected on demand are separate bundles in one isolated world, which pages cannot see. */
const world = globalThis as { pictureEntries?: Map<string, Entry>; started?: Record<string, { id?: string }> };

export const entries = (world.pictureEntries ??= new Map<string, Entry>());

/** A script may be injected twice. One left from before an update has lost its runtime's id. */
export function isFirstRun(script: 'content' | 'audit' | 'capture' | 'area'): boolean {
  const started = (world.started ??= {});
  const isFirst = !started[script]?.id;
  started[script] = browser.runtime;
  return isFirst;
}

export function register(key: string, { element, url, css }: Shown): void {
  const top = scrollY + element.getBoundingClientRect().top - innerHeight / 3;
  entries.set(key, { element: new WeakRef(element), url, pseudo: css?.pseudo, top });
}

/** The picture, if its element is still in the page and still shows it. */
export function lookUp(key: string): Shown | undefined {
  const entry = entries.get(key);
  const element = entry?.element.deref();
  const all = element?.isConnected ? shownBy(element) : [];
  return all.find(({ url, css }) => url === entry?.url && css?.pseudo === entry?.pseudo);
}

export function describe(key: string, { element, url, css }: Shown): Picture {
  const link = element.closest('a');
  const linked = link instanceof HTMLAnchorElement && PICTURE_LINK.test(link.pathname) ? [link.href] : [];
  const loaded = element instanceof HTMLImageElement && !css;
  return {
    key,
    url,
    offered: [...linked, ...(loaded ? largerSources(element) : [])],
    origin: origin === 'null' ? location.href : origin,
    loaded,
    anonymous: loaded && element.crossOrigin === 'anonymous',
    noReferrer: /no-referrer$|same-origin/.test(
      (loaded && element.referrerPolicy) ||
        (document.querySelector<HTMLMetaElement>('meta[name=referrer]')?.content ?? ''),
    ),
  };
}

/** The `srcset` entries above the one shown, largest first. */
function largerSources(image: HTMLImageElement): string[] {
  const siblings =
    image.parentElement instanceof HTMLPictureElement ? image.parentElement.querySelectorAll('source') : [];
  const sources = [...siblings, image]
    .flatMap(({ srcset }) => [...srcset.matchAll(/[\s,]*(\S*[^\s,])(?:\s+([\d.]+)([wx]))?/g)])
    .map(([, address, amount = '1', unit]) => ({
      url: URL.parse(address, image.baseURI)?.href ?? '',
      width: Number(amount) * (unit === 'w' ? 1 : image.naturalWidth),
    }))
    .sort((a, b) => b.width - a.width);
  const shownWidth = sources.find(({ url }) => url === image.currentSrc)?.width ?? image.naturalWidth;
  return sources.filter(({ url, width }) => url && width > shownWidth).map(({ url }) => url);
}
