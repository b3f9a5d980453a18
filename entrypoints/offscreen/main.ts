/** The offscreen document: it runs checks and the captioner, and outlives the popup and the service worker. */
import { runAudits } from '../../src/extension/audit/runner.ts';
import { pingOffscreen } from '../../src/extension/base/messaging/offscreen.ts';
import { handle } from '../../src/extension/base/messaging/protocol.ts';
import { serveCaptions } from '../../src/extension/captioner/serve.ts';
import { runChecks } from '../../src/extension/check/runner.ts';
import { createEngine } from '../../src/extension/engine/engine.ts';
import { warmEngine } from '../../src/extension/engine/warm-up.ts';
import { serveExtractor } from '../../src/extension/extractor/serve.ts';
import { runComparisons } from '../../src/extension/original/runner.ts';

const engine = createEngine();
runChecks(engine);
runAudits(engine);
runComparisons(engine);
serveCaptions();
handle(warmEngine, engine.warmUp);
serveExtractor();
handle(pingOffscreen, () => true as const);
