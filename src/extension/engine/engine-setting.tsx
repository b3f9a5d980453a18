/** The setting that moves the network to the GPU. */
import type { JSX } from 'preact';
import { t } from '../base/ui/i18n.ts';
import { chooseProvider, chosenProvider, PROVIDERS } from './provider.ts';

export function EngineSetting(): JSX.Element {
  return (
    <label class="row">
      {t('engine_label')}
      <select onChange={({ currentTarget }) => chooseProvider(PROVIDERS[currentTarget.selectedIndex])}>
        {PROVIDERS.map((provider) => (
          <option key={provider} value={provider} selected={provider === chosenProvider()}>
            {t(`engine_${provider}`)}
          </option>
        ))}
      </select>
      <span class="muted small">{t('engine_hint')}</span>
    </label>
  );
}
