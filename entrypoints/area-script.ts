/** Injected into a tab's top frame when the user checks an area of the screen. */
import { defineUnlistedScript } from 'wxt/utils/define-unlisted-script';
import { handle } from '../src/extension/base/messaging/protocol.ts';
import { dragBox, pingArea } from '../src/extension/page/area/messages.ts';
import { askForBox } from '../src/extension/page/area/overlay.ts';
import { isFirstRun } from '../src/extension/page/registry.ts';

export default defineUnlistedScript(() => {
  if (!isFirstRun('area')) return;
  handle(pingArea, () => true as const);
  handle(dragBox, askForBox);
});
