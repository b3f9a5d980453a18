import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { generateKeyPair, keyFingerprint, publicKeyOf } from '../../../src/trust/keys/key.ts';
import { parsePrivateKey, parsePublicKey } from '../../../src/trust/keys/parse.ts';
import { encryptedPrivateKeyPem, publicKeyPem } from '../../../src/trust/keys/write.ts';

const openssl = (command: string, input?: string | Buffer) =>
  execFileSync('openssl', command.split(' '), { input, stdio: 'pipe' });
const installed = /^OpenSSL [3-9]/.test(String(spawnSync('openssl', ['version']).stdout));

describe.runIf(installed)('keys from and for OpenSSL', () => {
  // With an EC PARAMETERS block in front.
  const generated = installed ? openssl('ecparam -name prime256v1 -genkey') : Buffer.of();
  const fingerprint = () => createHash('sha256').update(openssl('pkey -pubout -outform DER', generated)).digest('hex');

  it.each([
    'ec',
    'ec -no_public',
    'ec -conv_form compressed',
    'ec -param_enc explicit',
    'pkey -ec_param_enc explicit',
    'pkey -text',
    'pkcs8 -topk8 -passout pass:secret',
    'pkcs8 -topk8 -passout pass:secret -outform DER',
    'pkcs8 -topk8 -passout pass:secret -scrypt',
    'pkcs8 -topk8 -passout pass:secret -v2 aes-128-cbc -v2prf hmacWithSHA1',
    'pkcs8 -topk8 -passout pass:secret -v2 aes-256-cbc -v2prf hmacWithSHA512',
  ])('reads the private key from: openssl %s', async (command) => {
    const privateKey = await parsePrivateKey(openssl(command, generated), 'secret');
    expect(keyFingerprint(publicKeyOf(privateKey))).toBe(fingerprint());
  });

  it.each(['ec -pubout', 'ec -pubout -conv_form compressed', 'ec -pubout -param_enc explicit', 'ec -pubout -text'])(
    'reads the public key from: openssl %s',
    (command) => expect(keyFingerprint(parsePublicKey(openssl(command, generated)))).toBe(fingerprint()),
  );

  it('reads what ecparam writes', async () => {
    expect(keyFingerprint(publicKeyOf(await parsePrivateKey(generated)))).toBe(fingerprint());
  });

  it('refuses another curve that is spelled out', async () => {
    const other = openssl('ecparam -name secp256k1 -genkey -noout -param_enc explicit');
    await expect(parsePrivateKey(other)).rejects.toMatchObject({ code: 'key-curve' });
  });

  it('writes an encrypted key that OpenSSL opens', async () => {
    const { privateKey, publicKey } = generateKeyPair();
    const pem = await encryptedPrivateKeyPem(privateKey, 'secret');
    expect(String(openssl('pkey -passin pass:secret -pubout', pem))).toBe(publicKeyPem(publicKey));
  });
});
