/** The content script: it finds pictures when asked. */
import { defineUnlistedScript } from 'wxt/utils/define-unlisted-script';
import { serveFrame } from '../src/extension/page/serve.ts';

export default defineUnlistedScript(serveFrame);
