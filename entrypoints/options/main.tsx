/** Starts the settings page. */
import { SettingsPage } from '../../src/browser/settings/settings-page.tsx';
import { t } from '../../src/browser/ui/i18n.ts';
import { mount } from '../../src/browser/ui/mount.tsx';

mount(<SettingsPage />, t('ui_page_options'));
