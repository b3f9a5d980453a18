/** The side panel, which holds an audit. */
import { Panel } from '../../src/extension/audit/panel.tsx';
import { t } from '../../src/extension/base/ui/i18n.ts';
import { mount } from '../../src/extension/base/ui/mount.tsx';

mount(<Panel />, t('audit_title'));
