/** The offscreen document's part in a comparison, which goes on if the popup closes. */
import { MetasealError } from '../../errors.ts';

import { fetchOriginal } from '../../pipeline/original/fetch.ts';
import { sealToCompare } from '../../pipeline/original/outcome.ts';
import { sendSurely } from '../base/messaging/frames.ts';
import { handle } from '../base/messaging/protocol.ts';
import type { Engine } from '../engine/engine.ts';
import type { Comparison } from '../engine/original.ts';
import { blobOf } from '../picking/screen.ts';
import { runComparison, updateComparison, type ComparisonRequest } from './messages.ts';

async function compare(engine: Engine, { check, from }: ComparisonRequest): Promise<Comparison> {
  const { examination, fileUrl = '' } = check;
  // A page's file is taken first, as it is lost when that page closes.
  const given = 'url' in from ? await blobOf(from.url) : undefined;
  const file = await blobOf(fileUrl).catch((cause: unknown) => {
    throw new MetasealError('copy-gone', 'The picture that was checked is no longer held. Check it again.', { cause });
  });
  if (given && 'url' in from) return engine.run('original', { file, examination, original: given, source: from.name });

  const seal = sealToCompare(examination.finding);
  if (!seal || !('signers' in from)) return { examination };
  const fetched = await fetchOriginal(seal, from.signers);
  if ('state' in fetched) return { examination: { ...examination, original: fetched } };
  const original = new Blob([fetched.bytes as BlobPart]);
  return engine.run('original', { file, examination, original, source: fetched.source });
}

export function runComparisons(engine: Engine): void {
  const running = new Set<string>();
  handle(runComparison, async (request) => {
    const { check } = request;
    if (running.has(check.id)) return;
    running.add(check.id);
    let result: Comparison | undefined;
    try {
      [result] = await Promise.all([
        compare(engine, request),
        sendSurely(updateComparison, { ...check, comparing: true }),
      ]);
    } finally {
      await sendSurely(updateComparison, { ...check, ...result, comparing: undefined }).finally(() =>
        running.delete(check.id),
      );
    }
  });
}
