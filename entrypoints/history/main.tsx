/** Starts the history page. */
import { t } from '../../src/extension/base/ui/i18n.ts';
import { mount } from '../../src/extension/base/ui/mount.tsx';
import { HistoryPage } from '../../src/extension/history/history-page.tsx';

mount(<HistoryPage />, t('ui_page_history'));
