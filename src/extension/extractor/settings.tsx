/** The settings' section for the extra extractor: choosing its file, and removing it. */
import type { JSX } from 'preact';
import { MAX_EXTRACTOR_BYTES } from '../../watermark/hinet/extractor.ts';
import { useStored } from '../base/storage/use-stored.ts';
import { Outcome, useAction } from '../base/ui/action.tsx';
import { FileButton, readBounded } from '../base/ui/file-button.tsx';
import { t } from '../base/ui/i18n.ts';
import { Section } from '../base/ui/section.tsx';
import { Untrusted } from '../base/ui/untrusted.tsx';
import { runJob } from './job.ts';
import { readExtractor, watchExtractor, writeExtractor } from './store.ts';

export function ExtractorSettings(): JSX.Element {
  const { value: stored, error } = useStored(readExtractor, watchExtractor);
  const action = useAction();
  return (
    <Section title={t('extractor_heading')} intro={t('extractor_intro')}>
      <p aria-live="polite" data-extractor={stored ? 'installed' : 'none'}>
        {action.busy && t('extractor_testing')}
        {!action.busy &&
          (stored ? <Untrusted text={t('extractor_installed', { name: stored.name })} /> : t('extractor_none'))}
      </p>
      <div class="row">
        <FileButton label={t('extractor_choose')} onFiles={([file]) => action.run(() => install(file))} />
        {stored && (
          <button type="button" class="danger" onClick={() => action.run(() => writeExtractor(null))}>
            {t('extractor_remove')}
          </button>
        )}
      </div>
      <Outcome action={{ error: action.error ?? error }} />
    </Section>
  );
}

/** The one in use stays until this one has run. */
async function install(chosen: File): Promise<void> {
  const file = new Blob([(await readBounded(chosen, MAX_EXTRACTOR_BYTES)) as Uint8Array<ArrayBuffer>]);
  await runJob({ extractor: file });
  await writeExtractor({ name: chosen.name, file });
}
