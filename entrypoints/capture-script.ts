/** Injected into a frame when one of its pictures is compared with the screen. */
import { defineUnlistedScript } from 'wxt/utils/define-unlisted-script';
import { serveCaptures } from '../src/extension/page/capture/serve.ts';

export default defineUnlistedScript(serveCaptures);
