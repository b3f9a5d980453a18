/** The settings for Content Credentials: the two trust lists with their dates, and the user's own anchors. */
import type { JSX } from 'preact';
import { listDates, withAnchors, withoutAnchor, type Anchor } from '../../provenance/c2pa/anchors.ts';
import { parseCertificates } from '../../provenance/c2pa/certificate.ts';
import { downloadLists, LIST_HOST } from '../../provenance/c2pa/download.ts';
import { MAX_LIST_BYTES } from '../../trust/signer.ts';
import { useStored } from '../base/storage/use-stored.ts';
import { Outcome, useAction } from '../base/ui/action.tsx';
import { Fingerprint, Notice } from '../base/ui/components.tsx';
import { FileButton, readBounded } from '../base/ui/file-button.tsx';
import { t } from '../base/ui/i18n.ts';
import { ConfirmButton, LongList, Section } from '../base/ui/section.tsx';
import { Untrusted } from '../base/ui/untrusted.tsx';
import { readAnchors, updateAnchors, watchAnchors } from '../trust/anchors.ts';

export function AnchorSettings(): JSX.Element {
  const { value: saved, error } = useStored(readAnchors, watchAnchors);
  const action = useAction();
  const refresh = async (): Promise<void> => {
    const refreshed = await downloadLists();
    await updateAnchors((now) => ({ ...now, refreshed }));
  };
  const add = async (files: File[]): Promise<void> => {
    const contents = await Promise.all(files.map((file) => readBounded(file, MAX_LIST_BYTES)));
    const certificates = contents.flatMap(parseCertificates);
    await updateAnchors((now) => withAnchors(now, certificates));
    action.say(t('anchors_added', { count: certificates.length }));
  };
  const remove = ({ fingerprint }: Anchor): void =>
    action.run(() => updateAnchors((now) => withoutAnchor(now, fingerprint)), t('anchors_removed'));

  return (
    <Section title={t('credentials_title')} intro={t('anchors_intro')}>
      {error && <Notice tone="bad">{error}</Notice>}
      {saved && (
        <>
          <ul class="rows">
            {Object.entries(listDates(saved)).map(([list, date]) => (
              <li key={list} data-list={list}>
                <h3>{t(`anchors_${list}`)}</h3>
                <p class="muted small">
                  {t(`anchors_${list}_credit`, { date })}{' '}
                  <a href={`/c2pa-lists/LICENSE-${list}.txt`} target="_blank">
                    {t(`anchors_${list}_licence`)}
                  </a>
                </p>
              </li>
            ))}
          </ul>
          <LongList items={saved.anchors}>
            {(anchor) => (
              <li key={anchor.fingerprint} class="row" data-anchor>
                <div class="grow">
                  <h3>
                    <Untrusted text={anchor.name || t('anchors_unnamed')} />
                  </h3>
                  <Fingerprint value={anchor.fingerprint} />
                </div>
                <ConfirmButton
                  label={t('anchors_remove')}
                  question={t('anchors_remove_question')}
                  onConfirm={() => remove(anchor)}
                />
              </li>
            )}
          </LongList>
          <div class="row">
            <FileButton label={t('anchors_add')} multiple onFiles={(files) => action.run(() => add(files))} />
            <button type="button" onClick={() => action.run(refresh, t('anchors_refreshed'))}>
              {t('anchors_refresh')}
            </button>
            <span class="muted small">{t('anchors_refresh_hint', { host: LIST_HOST })}</span>
          </div>
          <Outcome action={action} />
        </>
      )}
    </Section>
  );
}
