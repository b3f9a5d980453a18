/** The toolbar popup. */
import { mount } from '../../src/extension/base/ui/mount.tsx';
import { Popup } from '../../src/extension/popup/popup.tsx';

mount(<Popup />);
