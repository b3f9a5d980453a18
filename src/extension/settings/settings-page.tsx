/** The settings page: signers, subscriptions, C2PA anchors, the captioner and the processor. */
import type { JSX } from 'preact';
import { useStored } from '../base/storage/use-stored.ts';
import { Notice, Page } from '../base/ui/components.tsx';
import { t } from '../base/ui/i18n.ts';
import { download } from '../base/ui/save-file.ts';
import { ConfirmButton, Section } from '../base/ui/section.tsx';
import { CaptionerSettings } from '../captioner/settings.tsx';
import { AnchorSettings } from '../credentials/anchor-settings.tsx';
import { EngineSetting } from '../engine/engine-setting.tsx';
import { ExtractorSettings } from '../extractor/settings.tsx';
import { OriginalSettings } from '../original/settings.tsx';
import { readStoredTrust, resetTrust, trustStore, watchTrust } from '../trust/store.ts';
import { AddKey } from './add-key.tsx';
import { ExportSigners } from './export-signers.tsx';
import { SignerList } from './signer-list.tsx';
import { Subscribe } from './subscribe.tsx';
import { SubscriptionList } from './subscription-list.tsx';

export function SettingsPage(): JSX.Element {
  const { value: state, error } = useStored(trustStore.read, watchTrust);
  return (
    <Page title={t('ui_page_options')}>
      {error && <UnreadableStore error={error} />}
      {state && (
        <>
          <Section title={t('settings_signers')} intro={t('settings_signers_intro')}>
            <SignerList state={state} />
            <AddKey />
            {state.signers.length + state.subscriptions.length > 0 && <ExportSigners state={state} />}
          </Section>
          <Section title={t('settings_lists')} intro={t('settings_lists_intro')}>
            <SubscriptionList subscriptions={state.subscriptions} />
            <Subscribe />
          </Section>
        </>
      )}
      <OriginalSettings />
      <AnchorSettings />
      <Section title={t('settings_captions')}>
        <CaptionerSettings />
      </Section>
      <ExtractorSettings />
      <Section title={t('engine_heading')}>
        <EngineSetting />
      </Section>
    </Page>
  );
}

function UnreadableStore({ error }: { error: string }): JSX.Element {
  const setAside = async (): Promise<void> => {
    const copy = JSON.stringify(await readStoredTrust(), undefined, 2);
    download('metaseal-stored-signers.json', new Blob([copy], { type: 'application/json' }));
    await resetTrust();
  };
  return (
    <Section title={t('settings_signers')}>
      <Notice tone="bad">{error}</Notice>
      <div>
        <ConfirmButton
          label={t('settings_set_aside')}
          question={t('settings_set_aside_question')}
          onConfirm={setAside}
        />
      </div>
    </Section>
  );
}
