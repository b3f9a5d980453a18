/** The offscreen document: it runs checks and the captioner, and outlives the popup and the service worker. */
import { runAudits } from '../../src/browser/audit/runner.ts';
import { serveCaptions } from '../../src/browser/caption/serve.ts';
import { runChecks } from '../../src/browser/check/runner.ts';
import { createEngine } from '../../src/browser/engine/engine.ts';
import { pingOffscreen } from '../../src/browser/messaging/offscreen.ts';
import { handle } from '../../src/browser/messaging/protocol.ts';

const engine = createEngine();
runChecks(engine);
runAudits(engine);
serveCaptions();
handle(pingOffscreen, () => true as const);
