import { expect, test } from 'vitest';
import { parseSigners } from '../../src/trust/import.ts';
import { parsePrivateKey, parsePublicKey } from '../../src/trust/keys/parse.ts';
import { privateKeyPem, publicKeyPem } from '../../src/trust/keys/write.ts';
import { privateKey, publicKey } from '../support/signer.ts';

const escaped = (text: string) => text.replace(/[\\{}]/g, '\\$&');
const EDITORS = {
  TextEdit: (text: string) =>
    `{\\rtf1\\ansi\\ansicpg1252\\cocoartf2761\n{\\fonttbl\\f0\\fswiss\\fcharset0 Helvetica;}\n{\\colortbl;\\red255\\green255\\blue255;}\n{\\*\\expandedcolortbl;;}\n\\pard\\tx566\\partightenfactor0\n\n\\f0\\fs24 \\cf0 ${escaped(text).replaceAll('\n', '\\\n')}}`,
  WordPad: (text: string) =>
    `{\\rtf1\\ansi\\deff0{\\fonttbl{\\f0\\fnil Calibri;}}\r\n{\\*\\generator Riched20 10.0}\\viewkind4\\uc1 \r\n\\pard\\f0\\fs22\\lang9 ${escaped(text).replaceAll('\n', '\\par\r\n')}}\r\n\0`,
};

test.each(Object.entries(EDITORS))('keys that %s saved as RTF are read', async (_, save) => {
  expect(parsePublicKey(Buffer.from(save(publicKeyPem(publicKey))))).toEqual(publicKey);
  expect(await parsePrivateKey(save(privateKeyPem(privateKey)))).toEqual(privateKey);
});

test('so is a trust list, with its accents', () => {
  const signers = [{ name: 'NAME', key: publicKeyPem(publicKey) }];
  const list = EDITORS.WordPad(JSON.stringify({ format: 'metaseal-trust-list', version: 1, signers }));
  expect(parseSigners(list.replace('NAME', "Ag\\'eancia \\u26085?\\uc0\\u26412 "))).toMatchObject([
    { name: 'Agência 日本' },
  ]);
});

test('RTF without a key is said to have none', () => {
  expect(() => parsePublicKey(EDITORS.TextEdit('Dear reader'))).toThrow(/not a key/);
});
