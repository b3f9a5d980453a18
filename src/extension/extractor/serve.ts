/** The extra extractor in the offscreen document, where it outlives the popup. It takes one picture at a time. */
import { messageOf, MetasealError } from '../../errors.ts';
import { amended } from '../../pipeline/extra-extractor.ts';
import { sendSurely } from '../base/messaging/frames.ts';
import { handle } from '../base/messaging/protocol.ts';
import { restCaptioner } from '../captioner/serve.ts';
import type { Check } from '../result/check.ts';
import { runJob } from './job.ts';
import { amendCheck, cancelAttempt, CHANGES, readAttempts, startAttempt, type Attempt } from './protocol.ts';
import { readExtractor, watchExtractor } from './store.ts';

export function serveExtractor(): void {
  const changes = new BroadcastChannel(CHANGES);
  const attempts = new Map<string, Attempt>();
  let running: AbortController | undefined;

  async function attempt(check: Check, signal: AbortSignal): Promise<void> {
    const announce = (next?: Attempt): void => {
      if (next) attempts.set(check.id, next);
      else attempts.delete(check.id);
      changes.postMessage(null);
    };
    try {
      announce({ stage: 'running', share: 0 });
      const [stored, picture] = await Promise.all([readExtractor(), pictureOf(check)]);
      if (!stored) return announce();
      await restCaptioner();
      const found = await runJob({ extractor: stored.file, picture }, signal, (share) =>
        announce({ stage: 'running', share }),
      );
      if (!found) return announce({ stage: 'nothing' });
      await sendSurely(amendCheck, { ...check, examination: amended(check.examination, found) });
      announce();
    } catch (error) {
      announce(signal.aborted ? undefined : { stage: 'failed', message: messageOf(error) });
    }
  }

  handle(readAttempts, () => Object.fromEntries(attempts));
  handle(startAttempt, (check) => {
    if (running)
      throw new MetasealError('extractor-busy', 'The extractor is reading another picture. Wait, or cancel that.');
    running = new AbortController();
    void attempt(check, running.signal).finally(() => (running = undefined));
  });
  handle(cancelAttempt, () => running?.abort());
  // What one extractor missed, another may find.
  watchExtractor(() => {
    running?.abort();
    attempts.clear();
    changes.postMessage(null);
  });
}

async function pictureOf({ fileUrl }: Check): Promise<Blob> {
  const response = fileUrl === undefined ? undefined : await fetch(fileUrl).catch(() => undefined);
  if (!response) throw new Error('The picture is no longer held. Check it again.');
  return response.blob();
}
