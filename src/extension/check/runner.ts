/** The offscreen document's part in a check: obtain the bytes, examine them, and tell the background. */
import { bytesToHex } from '@noble/hashes/utils.js';
import { checkFileSize } from '../../image/files/limits.ts';
import { sendSurely } from '../base/messaging/frames.ts';
import { handle } from '../base/messaging/protocol.ts';
import type { Engine } from '../engine/engine.ts';
import { obtain, type Obtained } from '../picking/obtain.ts';
import { blobOf } from '../picking/screen.ts';
import type { Check, CheckStep, RunningCheck } from '../result/check.ts';
import { failedExamination } from '../result/errors.ts';
import type { CheckRecord } from '../result/record.ts';
import { isCheckRunning, runCheck, updateCheck } from './messages.ts';
import { MAX_CHECKS } from './store.ts';

const PREVIEW_SIDE = 800;
const MAX_URL_LENGTH = 2048;

const running = new Map<string, Promise<void>>();
const fileUrls: string[] = [];

export function runChecks(engine: Engine): void {
  handle(isCheckRunning, (id) => running.has(id));
  handle(runCheck, async ({ check, input }) => {
    if (running.has(check.id)) return;
    // A page's file is taken before replying, as it is lost when that page closes.
    const job =
      'target' in input
        ? {
            obtaining: obtain(engine, input.target, input.look),
            about: { pageUrl: input.target.pageUrl, imageUrl: shortUrl(input.target.picture.url) },
          }
        : {
            obtaining: Promise.resolve<Obtained>({ file: await blobOf(input.url), method: 'file', notes: [] }),
            about: { fileName: input.name },
          };
    running.set(
      check.id,
      run(engine, check, job.obtaining, job.about).finally(() => running.delete(check.id)),
    );
  });
}

/** Resolves when no check that the user asked for is running. An audit waits for this. */
export async function checksDone(): Promise<void> {
  while (running.size > 0) await Promise.allSettled(running.values());
}

export async function sha256Of(file: Blob): Promise<string> {
  checkFileSize(file.size);
  return bytesToHex(new Uint8Array(await crypto.subtle.digest('SHA-256', await file.arrayBuffer())));
}

/** A `data:` address is the whole picture over again. */
export function shortUrl(url: string | undefined): string | undefined {
  const limit = url?.startsWith('data:') ? 40 : MAX_URL_LENGTH;
  return url && url.length > limit ? `${url.slice(0, limit)}…` : url;
}

async function run(
  engine: Engine,
  check: RunningCheck,
  obtaining: Promise<Obtained>,
  about: Partial<CheckRecord>,
): Promise<void> {
  const { id, checkedAt, incognito } = check;
  const base = { id, checkedAt, incognito, method: about.pageUrl === undefined ? 'file' : 'page', ...about } as const;
  const onStep = (step: CheckStep): void => void sendSurely(updateCheck, { ...check, step }).catch(console.warn);
  let result: Check;
  try {
    const { file, method, url, notes } = await obtaining;
    onStep('decode');
    const [examined, sha256] = await Promise.all([
      engine.run('examine', { file, quick: false, previewSide: PREVIEW_SIDE }, onStep),
      sha256Of(file),
    ]);
    result = {
      ...base,
      ...examined,
      method,
      notes,
      sha256,
      imageUrl: shortUrl(url),
      fileUrl: incognito ? undefined : keep(file),
    };
  } catch (error) {
    result = { ...base, examination: failedExamination(error) };
  }
  await sendSurely(updateCheck, result);
}

/** Keeps the latest files, so that the user can save the very bytes that were checked. */
function keep(file: Blob): string {
  // The server's own type is dropped: a `blob:` URL of type HTML or SVG would open as the extension's page.
  const url = URL.createObjectURL(file.slice(0, file.size, 'application/octet-stream'));
  fileUrls.unshift(url);
  fileUrls.splice(MAX_CHECKS).forEach((old) => URL.revokeObjectURL(old));
  return url;
}
