/** The offscreen document's part in a check: obtain the bytes, examine them, and tell the background. */
import { bytesToHex } from '@noble/hashes/utils.js';
import { checkFileSize } from '../../image/files/limits.ts';
import { sendSurely } from '../base/messaging/frames.ts';
import { handle } from '../base/messaging/protocol.ts';
import type { Engine } from '../engine/engine.ts';
import { examineBest } from '../picking/examine-best.ts';
import { obtain, type Candidates } from '../picking/obtain.ts';
import { cutOutArea } from '../picking/area.ts';
import { blobOf } from '../picking/screen.ts';
import type { Check, CheckStep, RunningCheck } from '../result/check.ts';
import { failedExamination } from '../result/errors.ts';
import type { CheckRecord } from '../result/record.ts';
import { isCheckRunning, runCheck, updateCheck, type RunRequest } from './messages.ts';
import { MAX_CHECKS } from './store.ts';

const PREVIEW_SIDE = 800;
const MAX_URL_LENGTH = 2048;

interface Job {
  obtaining: Promise<Candidates>;
  about: Partial<CheckRecord>;
}

const running = new Map<string, Promise<void>>();
const fileUrls: string[] = [];

export function runChecks(engine: Engine): void {
  handle(isCheckRunning, (id) => running.has(id));
  handle(runCheck, async ({ check, input }) => {
    if (running.has(check.id)) return;
    const job = await jobOf(engine, input);
    running.set(
      check.id,
      run(engine, check, job).finally(() => running.delete(check.id)),
    );
  });
}

async function jobOf(engine: Engine, input: RunRequest['input']): Promise<Job> {
  if ('target' in input) {
    const { pageUrl, picture } = input.target;
    const about = { pageUrl: shortUrl(pageUrl), imageUrl: shortUrl(picture.url) };
    return { obtaining: obtain(engine, input.target, input.look), about };
  }
  if ('area' in input) return { obtaining: cutOutArea(input.area), about: { pageUrl: shortUrl(input.pageUrl) } };
  // A page's file is taken before replying, as it is lost when that page closes.
  const file = await blobOf(input.url);
  return {
    obtaining: Promise.resolve({ shown: { file, method: 'file', notes: [] } }),
    about: { fileName: input.name },
  };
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

async function run(engine: Engine, check: RunningCheck, { obtaining, about }: Job): Promise<void> {
  const { id, checkedAt, incognito } = check;
  const base = { id, checkedAt, incognito, method: about.pageUrl === undefined ? 'file' : 'page', ...about } as const;
  const onStep = (step: CheckStep): void => void sendSurely(updateCheck, { ...check, step }).catch(console.warn);
  let result: Check;
  try {
    const { file, url, ...examined } = await examineBest(await obtaining, (candidate, quick) =>
      engine.run('examine', { file: candidate, quick, previewSide: PREVIEW_SIDE }, quick ? undefined : onStep),
    );
    result = {
      ...base,
      ...examined,
      sha256: await sha256Of(file),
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
