/** Injected into a tab's frames while it is audited. */
import { defineUnlistedScript } from 'wxt/utils/define-unlisted-script';
import { isFirstRun } from '../src/browser/content/registry.ts';
import { revealPicture, scanPictures } from '../src/browser/content/scan-messages.ts';
import { reveal, scan } from '../src/browser/content/scan.ts';
import { handle } from '../src/browser/messaging/protocol.ts';

export default defineUnlistedScript(() => {
  if (!isFirstRun('audit')) return;
  handle(scanPictures, ({ audit }) => scan(audit));
  handle(revealPicture, ({ key }) => reveal(key));
});
