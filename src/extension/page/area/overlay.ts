/** Dims the page and lets the user choose a box on it. It shows no verdict, so a page gains nothing by faking it. */
import type { Rect, Size } from '../layout.ts';
import { afterKey, between, middleOf, MIN_SIDE } from './box.ts';
import type { Choice, Words } from './messages.ts';

/** Set on each element, as a page's policy may forbid a style sheet. */
const STYLES = {
  host: 'all:initial!important;display:block!important;position:fixed!important',
  dialog:
    'all:initial;display:block;position:fixed;inset:0;overflow:hidden;cursor:crosshair;touch-action:none;user-select:none',
  box: 'position:absolute;outline:2px solid #fff;box-shadow:0 0 0 4px #000,0 0 0 200vmax #0007',
  hint: 'position:absolute;inset:12px 12px auto;width:fit-content;max-width:560px;margin:auto;padding:8px 14px;border:1px solid #fff;border-radius:8px;background:#161b26;color:#fff;font:14px/1.45 system-ui,sans-serif;pointer-events:none',
  place: 'position:absolute;width:1px;height:1px;overflow:hidden;clip-path:inset(50%)',
};
/** A page hears no click or key that was meant for the box. */
const SWALLOWED = ['pointerdown', 'pointermove', 'pointerup', 'mousedown', 'mouseup', 'click', 'keydown', 'keyup'];

let open: AbortController | undefined;

export async function askForBox(words: Words): Promise<Choice | null> {
  open?.abort();
  const stop = (open = new AbortController());
  const box = await new Promise<Rect | null>((resolve) => {
    stop.signal.addEventListener('abort', () => resolve(null));
    show(words, stop, resolve);
  });
  stop.abort();
  if (!box) return null;
  // The capture must not hold the overlay.
  for (let frames = 0; frames < 2; frames++) await new Promise(requestAnimationFrame);
  const { offsetLeft = 0, offsetTop = 0, scale = 1 } = visualViewport ?? {};
  return {
    box: {
      x: (box.x - offsetLeft) * scale,
      y: (box.y - offsetTop) * scale,
      width: box.width * scale,
      height: box.height * scale,
    },
    window: { width: innerWidth, density: devicePixelRatio },
  };
}

function show(words: Words, stop: AbortController, choose: (box: Rect) => void): void {
  const [host, frame, hint, place] = (['host', 'box', 'hint', 'place'] as const).map((name) =>
    styled('div', STYLES[name]),
  );
  const dialog = styled('dialog', STYLES.dialog);
  Object.assign(dialog, { ariaLabel: words.label, ariaDescription: words.hint, role: 'application', tabIndex: -1 });
  hint.role = place.role = 'status';
  hint.textContent = words.hint;
  dialog.append(frame, hint, place);
  host.attachShadow({ mode: 'closed' }).append(dialog);
  document.documentElement.append(host);
  dialog.showModal();
  dialog.focus();
  stop.signal.addEventListener('abort', () => {
    // Closing it gives the focus back to where it was.
    dialog.close();
    host.remove();
  });

  const size = (): Size => ({ width: dialog.clientWidth, height: dialog.clientHeight });
  let box = middleOf(size());
  let anchor: PointerEvent | undefined;

  function draw(next: Rect): void {
    box = next;
    const [left, top, width, height] = [box.x, box.y, box.width, box.height].map((length) => `${length}px`);
    Object.assign(frame.style, { left, top, width, height });
  }

  function finish(): void {
    hint.hidden = false;
    if (Math.min(box.width, box.height) * devicePixelRatio * (visualViewport?.scale ?? 1) >= MIN_SIDE) choose(box);
    else hint.textContent = words.tooSmall;
  }

  function onPointer(event: PointerEvent): void {
    if (event.type === 'pointerdown' && event.button === 0) anchor = event;
    if (!anchor) return;
    hint.hidden = true;
    draw(between(anchor, event, size()));
    if (event.type !== 'pointerup') return;
    anchor = undefined;
    finish();
  }

  function onKey(event: KeyboardEvent): void {
    const moved = afterKey(box, event, size());
    if (moved) {
      draw(moved);
      place.textContent = words.place.replace(/\{(\w+)\}/g, (_, name: keyof Rect) => String(Math.round(moved[name])));
    } else if (event.key === 'Enter') finish();
    else if (event.key === 'Escape') stop.abort();
    else return;
    event.preventDefault();
  }

  function onEvent(event: Event): void {
    event.stopImmediatePropagation();
    if (!event.isTrusted) return;
    if (event instanceof PointerEvent && event.type !== 'click') onPointer(event);
    else if (event instanceof KeyboardEvent && event.type === 'keydown') onKey(event);
  }

  draw(box);
  for (const type of SWALLOWED) addEventListener(type, onEvent, { capture: true, signal: stop.signal });
  dialog.addEventListener('close', () => stop.abort());
  document.addEventListener('visibilitychange', () => stop.abort(), stop);
  // A page that takes the overlay away must not be left deaf.
  const removal = new MutationObserver(() => host.isConnected || stop.abort());
  removal.observe(document, { childList: true, subtree: true });
  stop.signal.addEventListener('abort', () => removal.disconnect());
}

function styled<Tag extends 'div' | 'dialog'>(tag: Tag, style: string): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  element.style.cssText = style;
  return element;
}
