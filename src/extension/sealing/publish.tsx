/** The button that saves sealed photos as a folder of originals, for any static web host. */
import { strToU8, zipSync } from 'fflate';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { messageOf } from '../../errors.ts';
import type { Publishable } from '../../pipeline/original/publish.ts';
import { LIST_NAME } from '../../trust/announce.ts';
import { writeTrustList } from '../../trust/list.ts';
import { Outcome, useAction } from '../base/ui/action.tsx';
import { Notice } from '../base/ui/components.tsx';
import { t } from '../base/ui/i18n.ts';
import { download } from '../base/ui/save-file.ts';
import { Untrusted } from '../base/ui/untrusted.tsx';
import { createEngine } from '../engine/engine.ts';
import { readKeys } from './vault.ts';

const FOLDER = 'originals';

type Original = Publishable & { file: File };

async function inspect(files: File[]): Promise<Original[]> {
  const engine = createEngine();
  const inspectOne = async (file: File): Promise<Original> => {
    const failed = (cause: unknown): Promise<never> => Promise.reject(new Error(`${file.name}: ${messageOf(cause)}`));
    return { ...(await engine.run('publishable', { file }).catch(failed)), file };
  };
  const originals: Original[] = [];
  try {
    for (const file of files) originals.push(await inspectOne(file));
    return originals;
  } finally {
    engine.stop();
  }
}

/** The trust list lies among the files and points at its own folder, so the folder can go anywhere. */
async function saveFolder(originals: Original[]): Promise<void> {
  const keys = await readKeys();
  const signers = [...new Set(originals.map(({ publicKey }) => publicKey))].map((publicKey) => {
    const name = keys.find((key) => key.publicKey === publicKey)?.name;
    return { publicKey, name, trust: 'trusted' as const, originals: './' };
  });
  const entries: Record<string, Uint8Array> = { [`${FOLDER}/${LIST_NAME}`]: strToU8(writeTrustList(signers)) };
  for (const { name, file } of originals) entries[`${FOLDER}/${name}`] = new Uint8Array(await file.arrayBuffer());
  download(`${FOLDER}.zip`, new Blob([zipSync(entries, { level: 0 }) as BlobPart], { type: 'application/zip' }));
}

export function PublishOriginals({ files }: { files: File[] }): JSX.Element {
  const action = useAction();
  const [asked, setAsked] = useState<Original[]>();
  const save = async (originals: Original[]): Promise<void> => {
    setAsked(undefined);
    await saveFolder(originals);
    action.say(t('publish_done'));
  };
  const start = async (): Promise<void> => {
    const originals = await inspect(files);
    if (originals.some(({ location }) => location)) setAsked(originals);
    else await save(originals);
  };
  const current = asked?.filter(({ file }) => files.includes(file)) ?? [];
  const [located, others] = [true, false].map((holds) => current.filter(({ location }) => location === holds));
  return (
    <div class="stack">
      <div class="row end">
        <button type="button" aria-disabled={action.busy} onClick={() => action.run(start)}>
          {t(action.busy ? 'publish_busy' : 'publish_start')}
        </button>
      </div>
      {located.length > 0 && (
        <div role="alert" class="stack">
          <Notice tone="caution">
            <Untrusted text={t('publish_location', { names: located.map(({ file }) => file.name).join(', ') })} />
          </Notice>
          <div class="row end">
            <button type="button" onClick={() => setAsked(undefined)}>
              {t('publish_cancel')}
            </button>
            {others.length > 0 && (
              <button type="button" onClick={() => action.run(() => save(others))}>
                {t('publish_without')}
              </button>
            )}
            <button type="button" class="danger" onClick={() => action.run(() => save(current))}>
              {t('publish_anyway')}
            </button>
          </div>
        </div>
      )}
      <Outcome action={action} />
    </div>
  );
}
