/** Starts the history page. */
import { HistoryPage } from '../../src/browser/history/history-page.tsx';
import { t } from '../../src/browser/ui/i18n.ts';
import { mount } from '../../src/browser/ui/mount.tsx';

mount(<HistoryPage />, t('ui_page_history'));
