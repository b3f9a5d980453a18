/** The answers of the script that is injected when a frame's picture is to be captured. */
import { handle } from '../../base/messaging/protocol.ts';
import { entries, isFirstRun, lookUp } from '../registry.ts';
import { locateFrame, measureViewport, prepareCapture, releasePicture } from './messages.ts';
import { framePath, offsetOfChild, prepare, release } from './prepare.ts';

export function serveCaptures(): void {
  if (!isFirstRun('capture')) return;
  handle(prepareCapture, ({ key, stop, uncover }) => {
    const [entry, shown] = [entries.get(key), lookUp(key)];
    if (!entry || !shown) return null;
    entry.captured = true;
    return prepare(shown, stop, uncover);
  });
  handle(releasePicture, ({ key }) => release(lookUp(key)));
  handle(
    locateFrame,
    ({ path, uncover }) => offsetOfChild(path[path.length - 1], uncover),
    ({ path }) => String(path.slice(0, -1)) === String(framePath()),
  );
  handle(measureViewport, () => {
    const { offsetLeft = 0, offsetTop = 0, scale = 1 } = visualViewport ?? {};
    return { x: -offsetLeft * scale, y: -offsetTop * scale, zoom: scale, width: innerWidth, density: devicePixelRatio };
  });
}
