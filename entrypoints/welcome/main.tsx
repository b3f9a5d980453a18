/** Starts the welcome page. */
import { t } from '../../src/extension/base/ui/i18n.ts';
import { mount } from '../../src/extension/base/ui/mount.tsx';
import { WelcomePage } from '../../src/extension/welcome/welcome-page.tsx';

mount(<WelcomePage />, t('welcome_title'));
