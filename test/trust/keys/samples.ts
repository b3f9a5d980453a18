/** Keys made by Node's crypto, which shares no code with ours, and the ways in which files get saved. */
import { createHash, generateKeyPairSync } from 'node:crypto';

export function nodeKey(namedCurve = 'P-256') {
  const { privateKey, publicKey } = generateKeyPairSync('ec', { namedCurve });
  const spki = publicKey.export({ type: 'spki', format: 'der' });
  return {
    privateKey,
    publicKey,
    spki,
    pem: publicKey.export({ type: 'spki', format: 'pem' }) as string,
    pkcs8: privateKey.export({ type: 'pkcs8', format: 'pem' }) as string,
    point: spki.subarray(-65).toString('hex'),
    fingerprint: createHash('sha256').update(spki).digest('hex'),
  };
}

export const SAVED_AS: Record<string, (text: string) => Uint8Array> = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  CR: (text) => Buffer.from(text.replaceAll('\n', '\r')),
  'UTF-16LE with a mark': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'UTF-16BE with a mark': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'UTF-16LE without a mark': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16BE without a mark': (text) => Buffer.from(text, 'utf16le').swap16(),
  'stray white space': (text) => Buffer.from(`\n\n \t${text.replaceAll('\n', '  \n\n\t')}\u00a0\n`),
  'a chat’s code block': (text) => Buffer.from(`\`\`\`json\r\n${text}\r\n\`\`\`\r\n`),
  'one line': (text) => Buffer.from(text.replaceAll('\n', ' ')),
};
