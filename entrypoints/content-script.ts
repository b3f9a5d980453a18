/** The content script: it finds pictures when asked. */
import { defineUnlistedScript } from 'wxt/utils/define-unlisted-script';
import { serveFrame } from '../src/browser/content/serve.ts';

export default defineUnlistedScript(serveFrame);
