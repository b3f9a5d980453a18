/** Starts the sealing page. */
import { SealingPage } from '../../src/browser/sealing/sealing-page.tsx';
import { t } from '../../src/browser/ui/i18n.ts';
import { mount } from '../../src/browser/ui/mount.tsx';

mount(<SealingPage />, t('seal_title'));
