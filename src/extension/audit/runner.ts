/** The offscreen document's part in an audit: quick checks, which give way to those the user asked for. */
import type { Examination } from '../../pipeline/verdict/finding.ts';
import { sendSurely } from '../base/messaging/frames.ts';
import { handle } from '../base/messaging/protocol.ts';
import { checksDone, sha256Of, shortUrl } from '../check/runner.ts';
import type { Engine } from '../engine/engine.ts';
import type { Examined } from '../engine/jobs.ts';
import type { Target } from '../picking/download.ts';
import { examineBest } from '../picking/examine-best.ts';
import { lookAtPicture } from '../picking/look.ts';
import { obtain } from '../picking/obtain.ts';
import { failedExamination } from '../result/errors.ts';
import type { CheckRecord } from '../result/record.ts';
import { auditPicture } from './messages.ts';

const THUMBNAIL_SIDE = 96;
/** About 4 kB each. */
const MAX_REMEMBERED = 2000;

/** By the SHA-256 of the bytes, so that a picture at two addresses is examined once. */
const remembered = new Map<string, Promise<Examined>>();

export function runAudits(engine: Engine): void {
  const givingWay: Engine = { ...engine, run: (name, input) => checksDone().then(() => engine.run(name, input)) };
  handle(auditPicture, ({ target, onScreen }) => check(givingWay, { ...target, audit: true }, onScreen));
}

async function check(engine: Engine, target: Target, onScreen: boolean): Promise<CheckRecord> {
  const { frame, picture, pageUrl, incognito } = target;
  const base = { id: crypto.randomUUID(), checkedAt: new Date().toISOString(), pageUrl };
  try {
    await checksDone();
    const look = onScreen
      ? await sendSurely(lookAtPicture, { frame, key: picture.key, stop: 0, uncover: false })
      : null;
    const examineOnce = async (file: Blob): Promise<Examined> => {
      const sha256 = await sha256Of(file);
      const examining = remembered.get(sha256) ?? examine(engine, file);
      if (!incognito) remember(sha256, examining);
      return examining;
    };
    const { file, method, url, notes, examination, preview } = await examineBest(
      await obtain(engine, target, look),
      examineOnce,
    );
    return { ...base, method, notes, sha256: await sha256Of(file), imageUrl: shortUrl(url), examination, preview };
  } catch (error) {
    return { ...base, method: 'page', imageUrl: shortUrl(picture.url), examination: failedExamination(error) };
  }
}

async function examine(engine: Engine, file: Blob): Promise<Examined> {
  const examined = await engine.run('examine', { file, quick: true, previewSide: THUMBNAIL_SIDE });
  return { ...examined, examination: withoutQrPictures(examined.examination) };
}

function remember(sha256: string, examining: Promise<Examined>): void {
  remembered.set(sha256, examining);
  examining.catch(() => remembered.delete(sha256));
  const [oldest] = remembered.keys();
  if (remembered.size > MAX_REMEMBERED) remembered.delete(oldest);
}

/** They are most of a result's size, and an audit never shows them. */
function withoutQrPictures(examination: Examination): Examination {
  const { finding } = examination;
  return 'qr' in finding
    ? { ...examination, finding: { ...finding, qr: { payload: finding.qr.payload } } }
    : examination;
}
