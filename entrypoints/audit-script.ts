/** Injected into a tab's frames while it is audited. */
import { defineUnlistedScript } from 'wxt/utils/define-unlisted-script';
import { handle } from '../src/extension/base/messaging/protocol.ts';
import { isFirstRun } from '../src/extension/page/registry.ts';
import { revealPicture, scanPictures } from '../src/extension/page/scan-messages.ts';
import { reveal, scan } from '../src/extension/page/scan.ts';

export default defineUnlistedScript(() => {
  if (!isFirstRun('audit')) return;
  handle(scanPictures, ({ audit }) => scan(audit));
  handle(revealPicture, ({ key }) => reveal(key));
});
