/** Before the browser tests: makes sure of a Chromium, and builds the extension that they load. */
import { ensureChromium } from '../../scripts/chromium.ts';
import { buildExtension } from './harness/build.ts';

export default async function setup() {
  ensureChromium();
  await buildExtension('chrome');
}
