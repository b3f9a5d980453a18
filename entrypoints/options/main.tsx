/** Starts the settings page. */
import { t } from '../../src/extension/base/ui/i18n.ts';
import { mount } from '../../src/extension/base/ui/mount.tsx';
import { SettingsPage } from '../../src/extension/settings/settings-page.tsx';

mount(<SettingsPage />, t('ui_page_options'));
