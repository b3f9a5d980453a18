/** Saves the signers as a file for a colleague, the command line or a web server. */
import type { JSX } from 'preact';
import { EXPORT_FORMATS, writeSigners, type ExportFormat } from '../../trust/export.ts';
import { exportableSigners } from '../../trust/resolve.ts';
import type { TrustState } from '../../trust/state.ts';
import { Outcome, submitting, useAction } from '../base/ui/action.tsx';
import { t } from '../base/ui/i18n.ts';
import { Icon } from '../base/ui/icon.tsx';
import { download } from '../base/ui/save-file.ts';

export function ExportSigners({ state }: { state: TrustState }): JSX.Element {
  const action = useAction();
  const save = submitting((field) =>
    action.run(() => {
      const format = field('format') as ExportFormat;
      const text = writeSigners(exportableSigners(state, field('subscribed') !== ''), format);
      download(`metaseal-signers.${format}`, new Blob([text], { type: 'application/octet-stream' }));
    }),
  );
  return (
    <form class="card stack" onSubmit={save}>
      <h3>{t('settings_export')}</h3>
      <div class="row fields">
        <label class="field grow">
          {t('settings_format')}
          <select name="format">
            {EXPORT_FORMATS.map((format) => (
              <option key={format} value={format}>
                {t(`settings_format_${format}`)}
              </option>
            ))}
          </select>
        </label>
        <button>
          <Icon name="download" />
          {t('settings_export_button')}
        </button>
      </div>
      {state.subscriptions.length > 0 && (
        <label class="choice">
          <input type="checkbox" name="subscribed" />
          {t('settings_export_subscribed')}
        </label>
      )}
      <Outcome action={action} />
    </form>
  );
}
