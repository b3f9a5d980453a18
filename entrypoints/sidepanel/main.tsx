/** The side panel, which holds an audit. */
import { Panel } from '../../src/browser/audit/panel.tsx';
import { t } from '../../src/browser/ui/i18n.ts';
import { mount } from '../../src/browser/ui/mount.tsx';

mount(<Panel />, t('audit_title'));
