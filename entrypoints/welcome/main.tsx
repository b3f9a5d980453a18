/** Starts the welcome page. */
import { WelcomePage } from '../../src/browser/welcome/welcome-page.tsx';
import { t } from '../../src/browser/ui/i18n.ts';
import { mount } from '../../src/browser/ui/mount.tsx';

mount(<WelcomePage />, t('welcome_title'));
