/** The captioner in the offscreen document, where a download or a caption outlives the popup. */
import { base64 } from '@scure/base';
import { createCaptioner } from '../../captioner/captioner.ts';
import { planDownload, planFromHub, type Plan } from '../../captioner/plan.ts';
import { folderSource } from '../../captioner/source.ts';
import type { Reply, StartThread } from '../../captioner/thread.ts';
import { messageOf, MetasealError } from '../../errors.ts';
import { handle } from '../base/messaging/protocol.ts';
import { hasRealGpu } from '../engine/provider.ts';
import { browserStore } from './store.ts';
import * as messages from './protocol.ts';

const PROGRESS_EVERY_MS = 200;

const start: StartThread = (onReply) => {
  const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  worker.addEventListener('message', ({ data }: MessageEvent<Reply>) => onReply(data));
  worker.addEventListener('error', ({ message }) => onReply({ error: message || 'its worker crashed' }));
  return { post: (job) => worker.postMessage(job), stop: () => worker.terminate() };
};

const captioner = createCaptioner({ store: browserStore, start, cpu: 'wasm', hasGpu: hasRealGpu });

/** For another large model in this document to call before it loads. */
export const restCaptioner = captioner.rest;

export function serveCaptions(): void {
  const changes = new BroadcastChannel(messages.CHANGES);
  let lastChoice: messages.Choice = { kind: 'hub' };
  let transfer: messages.Transfer | undefined;
  let running: { cancel: AbortController; done: Promise<void> } | undefined;
  /** Reopening the popup on the same picture does not run the model again. */
  let latest: { data: string; caption: Promise<string | undefined> } | undefined;

  function announce(next: messages.Transfer | undefined): void {
    transfer = next;
    changes.postMessage(null);
  }

  async function download(signal: AbortSignal): Promise<void> {
    try {
      announce({ stage: 'fetching', loaded: 0 });
      const plan = await planFor(lastChoice, signal);
      let pending = false;
      const onProgress = (loaded: number): void => {
        transfer = { stage: 'fetching', loaded, bytes: plan.bytes };
        if (pending) return;
        pending = true;
        setTimeout(() => {
          pending = false;
          announce(transfer);
        }, PROGRESS_EVERY_MS);
      };
      await captioner.install(plan, { signal, onProgress, onTest: () => announce({ stage: 'testing' }) });
      latest = undefined;
      announce(undefined);
    } catch (error) {
      announce(signal.aborted ? { stage: 'cancelled' } : { stage: 'failed', message: messageOf(error) });
    }
  }

  function forget(): void {
    lastChoice = { kind: 'hub' };
    announce(undefined);
  }

  async function cancel(): Promise<void> {
    running?.cancel.abort();
    await running?.done;
  }

  async function describe({ width, height, data }: messages.SentPicture): Promise<string | null> {
    if (latest?.data !== data) {
      const pixels = { width, height, data: new Uint8ClampedArray(base64.decode(data)) };
      latest = { data, caption: captioner.describe(pixels) };
    }
    try {
      return (await latest.caption) ?? null;
    } catch (error) {
      latest = undefined;
      throw error;
    }
  }

  handle(messages.readState, async () => {
    // Taken first: a download that ends meanwhile must not look both finished and missing.
    const now = transfer;
    return { ...(await captioner.status()), transfer: now };
  });
  handle(messages.measureModel, async (choice) => (await planFor(choice)).bytes ?? null);
  handle(messages.startDownload, (choice) => {
    if (running) throw new MetasealError('captioner-busy', 'A download is running. Wait for it, or cancel it.');
    lastChoice = choice ?? lastChoice;
    const cancel = new AbortController();
    running = { cancel, done: download(cancel.signal).finally(() => (running = undefined)) };
  });
  handle(messages.cancelDownload, cancel);
  handle(messages.dismissDownload, () => {
    if (!running) forget();
  });
  handle(messages.removeModel, async () => {
    await cancel();
    await captioner.remove();
    latest = undefined;
    forget();
  });
  handle(messages.describePicture, describe);
  handle(messages.compareSentences, async (captions) => (await captioner.cosine(...captions)) ?? null);
}

function planFor(choice: messages.Choice, signal?: AbortSignal): Promise<Plan> {
  if (choice.kind === 'hub') return planFromHub(choice.model, choice.mirror, signal);
  const source = folderSource(choice.name, 'a local folder', async (path) => {
    const file = choice.files.find((candidate) => candidate.path === path);
    if (!file) return undefined;
    const response = await fetch(file.url).catch(() => {
      throw new MetasealError(
        'captioner-folder-gone',
        'The folder is no longer open. Choose it again in the settings.',
      );
    });
    return { blob: await response.blob(), modified: file.modified };
  });
  return planDownload(source, signal);
}
