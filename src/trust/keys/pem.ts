/** PEM armour (RFC 7468), read leniently: mail and chat programs rewrap, indent and quote it. */
import { base64, base64nopad } from '@scure/base';
import { MetasealError } from '../../errors.ts';
import { damagedKey, otherKeyType } from './refusals.ts';

export interface PemBlock {
  label: string;
  der: Uint8Array;
}

const BOUNDARY = /-{5}\s?(BEGIN|END)\s([A-Z0-9\s]{1,60})-{5}/g;

/** Every block in the text. Anything between blocks is a comment. */
export function readPem(text: string): PemBlock[] {
  const boundaries = [...text.matchAll(BOUNDARY)];
  const blocks: PemBlock[] = [];
  for (let index = 0; index < boundaries.length; index += 2) {
    const begin = boundaries[index];
    const end = boundaries.at(index + 1);
    if (begin[1] !== 'BEGIN' || end?.[1] !== 'END') throw damagedKey('a BEGIN or END line is missing');
    const label = begin[2].trim().replace(/\s+/g, ' ');
    blocks.push({ label, der: readBody(text.slice(begin.index + begin[0].length, end.index), label) });
  }
  return blocks;
}

function readBody(body: string, label: string): Uint8Array {
  if (label.startsWith('PGP')) throw otherKeyType('a PGP key');
  if (body.includes('DEK-Info')) {
    throw new MetasealError(
      'key-encryption',
      "This private key is encrypted in OpenSSL's old format. Convert it with: openssl pkcs8 -topk8 -in OLD.pem -out NEW.pem",
    );
  }
  // A key that went through an environment variable has its line breaks spelled as \n.
  return readBase64(body.replace(/\\[nr]|>/g, ''));
}

/** Either base64 alphabet, with any padding and white space. */
export function readBase64(text: string): Uint8Array {
  const digits = text
    .replace(/[\s=\u200b]/g, '')
    .replaceAll('-', '+')
    .replaceAll('_', '/');
  try {
    return base64nopad.decode(digits);
  } catch {
    throw damagedKey('its base64 text is cut off or holds other characters');
  }
}

export function writePem({ label, der }: PemBlock): string {
  const lines = base64.encode(der).replace(/.{1,64}/g, '$&\n');
  return `-----BEGIN ${label}-----\n${lines}-----END ${label}-----\n`;
}
