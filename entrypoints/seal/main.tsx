/** Starts the sealing page. */
import { t } from '../../src/extension/base/ui/i18n.ts';
import { mount } from '../../src/extension/base/ui/mount.tsx';
import { SealingPage } from '../../src/extension/sealing/sealing-page.tsx';

mount(<SealingPage />, t('seal_title'));
