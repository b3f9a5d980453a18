/** Signers and subscriptions as lines for a terminal. Each name stands last on its line, and in quotes. */
import { displayText, quoteText } from '../../text/display.ts';
import type { ResolvedSigner } from '../../trust/resolve.ts';
import { countByTrust, fingerprintOf } from '../../trust/signer.ts';
import { originOf } from '../../trust/source.ts';
import type { Subscription } from '../../trust/state.ts';

const INDENT = ' '.repeat(11);

export function signerLines(signer: ResolvedSigner): string[] {
  const { trust, name, origin, decidedBy, lookAlike } = signer;
  const details = [
    name && `named by ${origin ? displayText(origin) : 'you'}: ${quoteText(name)}`,
    decidedBy && `${trust} by ${displayText(decidedBy)}`,
    lookAlike && 'warning: another key has a name that looks like this one',
  ];
  return [
    trust.padEnd(INDENT.length) + fingerprintOf(signer),
    ...details.filter(Boolean).map((detail) => INDENT + detail),
  ];
}

export function subscriptionLines({ url, signers, fetchedAt, error }: Subscription): string[] {
  const { trusted, revoked } = countByTrust(signers);
  const time = `${fetchedAt.slice(0, 16).replace('T', ' ')} UTC`;
  return [
    `${'list'.padEnd(INDENT.length)}${originOf(url)}: ${trusted} trusted, ${revoked} revoked, fetched ${time}`,
    ...(error ? [`${INDENT}the last good copy is in use; ${displayText(error)}`] : []),
  ];
}
