/** `verify --extractor`: the authors' network, tried on each picture in which our own read no seal. */
import { createHash } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import * as ort from 'onnxruntime-web';
import { MetasealError } from '../../errors.ts';
import { amended, examineWithExtractor, wantsExtractor } from '../../pipeline/extra-extractor.ts';
import { displayText } from '../../text/display.ts';
import { loadExtractor, MAX_EXTRACTOR_BYTES } from '../../watermark/hinet/extractor.ts';
import { nodeCodec } from '../codec.ts';
import { readInput } from '../read-file.ts';
import type { Outcome } from './bulk.ts';
import { readPicture } from './download.ts';
import { drawEvidence } from './evidence.ts';
import { failureOf } from './failure.ts';
import type { VerifyReply } from './jobs.ts';
import { stopSignal } from './terminal.ts';

/** The cap that onnxruntime-web applies by default. */
const MAX_THREADS = 4;

/** Rejects at once if the file is no extractor. The function that it gives takes one picture at a time. */
export async function secondLook(
  file: string,
  jobs: number,
): Promise<(outcome: Outcome<VerifyReply>) => Promise<Outcome<VerifyReply>>> {
  ort.env.wasm.numThreads = Math.min(MAX_THREADS, jobs, availableParallelism());
  ort.env.logLevel = 'fatal';
  const extractor = await loadExtractor(ort, await readInput(file, MAX_EXTRACTOR_BYTES));

  return async (outcome) => {
    if (!('result' in outcome) || !wantsExtractor(outcome.result.examination)) return outcome;
    const { input, result } = outcome;
    try {
      const { pixels } = await nodeCodec.decode(await readAgain(input.path, result.sha256));
      const found = await examineWithExtractor(extractor, pixels, { onProgress: showProgress(input.path) });
      if (!found) return outcome;
      const evidence = result.evidence && (await drawEvidence({ examination: found }, async () => pixels));
      return { input, result: { ...result, examination: amended(result.examination, found), evidence } };
    } catch (error) {
      if (!(error instanceof MetasealError)) throw error;
      return { input, failure: failureOf(error) };
    } finally {
      if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
    }
  };
}

/** One record must not speak of two files. */
async function readAgain(path: string, sha256: string | undefined): Promise<Uint8Array> {
  const bytes = await readPicture(path);
  if (createHash('sha256').update(bytes).digest('hex') === sha256) return bytes;
  throw new MetasealError('extractor-picture-changed', 'The picture changed while it was checked. Check a saved copy.');
}

/** On a terminal, one line that is redrawn. In a log, a line for each quarter. */
function showProgress(path: string): (share: number) => Promise<void> {
  let shown = -1;
  return async (share) => {
    const line = `Extracting, ${Math.floor(100 * share)}% (Ctrl-C cancels): ${displayText(path)}`;
    if (process.stderr.isTTY)
      process.stderr.write(`\r\x1b[K${line.slice(0, (process.stderr.columns || Infinity) - 1)}`);
    else if (Math.floor(4 * share) > shown) process.stderr.write(`${line}\n`);
    shown = Math.floor(4 * share);
    // WASM holds the thread, so Ctrl-C is heard only here.
    await setImmediate();
    stopSignal.throwIfAborted();
  };
}
