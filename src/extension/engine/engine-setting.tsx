/** The setting that overrides the choice between WebGPU and WASM. */
import type { JSX } from 'preact';
import { t } from '../base/ui/i18n.ts';
import { PREFERENCES, readPreference, writePreference } from './provider.ts';

export function EngineSetting(): JSX.Element {
  return (
    <label class="row">
      {t('engine_label')}
      <select onChange={({ currentTarget }) => writePreference(PREFERENCES[currentTarget.selectedIndex])}>
        {PREFERENCES.map((preference) => (
          <option key={preference} value={preference} selected={preference === readPreference()}>
            {t(`engine_${preference}`)}
          </option>
        ))}
      </select>
      <span class="muted small">{t('engine_hint')}</span>
    </label>
  );
}
