/** Text from a seal, a page, a file or a trust list, shown so that it cannot pose as interface. */
import type { JSX } from 'preact';
import { displayText } from '../../../text/display.ts';

export function Untrusted({ text }: { text: string }): JSX.Element {
  return <bdi class="untrusted">{displayText(text)}</bdi>;
}
