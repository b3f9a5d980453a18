/** The toolbar popup. */
import { Popup } from '../../src/browser/popup/popup.tsx';
import { mount } from '../../src/browser/ui/mount.tsx';

mount(<Popup />);
