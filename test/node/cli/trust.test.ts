import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { jsonLines, runCli } from '../../support/cli.ts';
import { photoPath } from '../../support/photos.ts';
import { tempFolder } from '../../support/temp-folder.ts';
import { nodeKey } from '../../trust/keys/samples.ts';
import { listOf, startPublisher, WELL_KNOWN, type Publisher } from '../../trust/publisher.ts';

const [desk, other] = [nodeKey(), nodeKey()];
let publisher: Publisher;
let cwd: string;

const write = (name: string, content: string) => writeFileSync(join(cwd, name), content);
const read = (name: string) => readFileSync(join(cwd, name), 'utf8');
const run = (...args: string[]) =>
  runCli(args, { cwd, env: { METASEAL_CONFIG_DIR: cwd, NODE_EXTRA_CA_CERTS: join(cwd, 'ca.pem') } });
const trust = (...args: string[]) => run('trust', ...args);
const listed = async () => jsonLines((await trust('list', '--json')).stdout);
const failure = (words: RegExp) => ({ code: 2, stderr: expect.stringMatching(words) });

beforeAll(async () => void (publisher = await startPublisher()));
afterAll(() => publisher.close());
beforeEach(() => {
  cwd = tempFolder();
  write('ca.pem', publisher.certificate);
  write('desk.pem', desk.pem);
  write('desk-private.pem', desk.pkcs8);
  write('other.pem', other.pem);
});

it('names, trusts, revokes and removes a signer, and verify follows', async () => {
  await run('seal', photoPath('astronaut'), '--key', 'desk-private.pem', '--out', 'sealed.jpg', '--caption', 'A test');
  const verdict = async (...args: string[]) =>
    jsonLines((await run('verify', 'sealed.jpg', '--json', ...args)).stdout)[0];
  const first = await verdict();
  expect(first.status).toBe('unknown-signer');

  await trust('add', first.signer.publicKey, '--name', 'Desk');
  await trust('name', desk.fingerprint.slice(0, 16), 'Picture desk');
  expect(await verdict()).toMatchObject({ status: 'verified', signer: { name: 'Picture desk' } });

  await trust('revoke', 'Picture desk');
  expect((await verdict('--trust', 'desk.pem')).status).toBe('revoked');
  expect((await trust('untrust', 'desk.pem')).stdout).toContain(`untrusted  ${desk.fingerprint}`);

  await trust('remove', 'desk.pem');
  expect(await listed()).toEqual([]);
  expect(await trust('remove', 'Picture desk')).toMatchObject(failure(/neither a file nor a known signer/));
  expect(await trust('add', 'desk-private.pem')).toMatchObject(failure(/desk-private\.pem: This is a private key/));
});

it('exports and imports, and overwrites no file unasked', async () => {
  await trust('add', 'desk.pem', '--name', 'Desk');
  await trust('revoke', 'other.pem');
  await trust('export', '--out', 'team.json');
  expect(await trust('export', '--out', 'other.pem')).toMatchObject(failure(/already exists/));
  await trust('export', '--out', 'other.pem', '--force');
  expect(read('other.pem')).toBe(desk.pem);

  write('trust.json', JSON.stringify({ version: 1, signers: [], subscriptions: [] }));
  expect(await trust('import', 'team.json', 'missing.json')).toMatchObject(failure(/missing\.json/));
  expect(await listed()).toEqual([]);
  await trust('import', 'team.json');
  expect(await listed()).toMatchObject([
    { fingerprint: desk.fingerprint, trust: 'trusted', name: 'Desk', origin: 'file:team.json' },
    { fingerprint: other.fingerprint, trust: 'revoked' },
  ]);
});

it('prints a hostile name as text on one line', async () => {
  write('list.json', listOf([{ key: other.pem, trust: 'untrusted', name: 'x"\x1b[1A\ntrusted \u202eDesk' }]));
  expect((await trust('import', 'list.json')).stdout.split('\n')).toEqual([
    `untrusted  ${other.fingerprint}`,
    '           named by file:list.json: "x\\"<U+001B>[1A trusted <U+202E>Desk"',
    '',
  ]);
});

it('loses no change when several commands run at once', async () => {
  const keys = Array.from({ length: 5 }, () => nodeKey().point);
  await Promise.all(keys.map((key) => trust('revoke', key)));
  expect((await listed()).map(({ publicKey }) => publicKey).sort()).toEqual(keys.sort());
});

it.each([
  ['newer', '{"version": 2}', /trust\.json: .*newer release/],
  ['cut off', '{"version": 1, "sig', /trust\.json: .*not valid JSON/],
])('refuses a store that is %s, and leaves it as it is', async (_, stored, words) => {
  write('trust.json', stored);
  expect(await trust('add', 'desk.pem')).toMatchObject(failure(words));
  expect(read('trust.json')).toBe(stored);
});

describe('subscriptions', () => {
  it('follows a domain, keeps the last good copy, and takes a revocation', async () => {
    publisher.routes.set(WELL_KNOWN, listOf([{ key: desk.pem, name: 'Daily Planet' }]));
    expect((await trust('subscribe', publisher.domain)).stdout).toContain(
      `named by ${publisher.domain}: "Daily Planet"`,
    );

    publisher.routes.set(WELL_KNOWN, '{"format": "metaseal-tr');
    expect(await trust('refresh')).toMatchObject({ code: 2, stdout: expect.stringContaining('last good copy') });
    expect(await listed()).toMatchObject([{ trust: 'trusted', origin: publisher.domain }]);

    publisher.routes.set(WELL_KNOWN, listOf([{ key: desk.pem, trust: 'revoked' }]));
    expect((await trust('refresh')).code).toBe(0);
    expect(await listed()).toMatchObject([{ trust: 'revoked', decidedBy: publisher.domain }]);

    await trust('unsubscribe', publisher.domain);
    expect(await listed()).toEqual([]);
  });

  it('warns of an old copy when verifying, and fetches nothing', async () => {
    const url = `https://${publisher.domain}/team.json`;
    const subscriptions = [{ url, signers: [], fetchedAt: '2020-01-01T00:00:00.000Z' }];
    write('trust.json', JSON.stringify({ version: 1, signers: [], subscriptions }));
    publisher.requests.length = 0;
    expect((await run('verify', photoPath('cameraman'))).stderr).toMatch(/2020-01-01.*trust refresh/);
    expect(publisher.requests).toEqual([]);
  });

  it.each([
    ['missing', /No trust list is published here \(HTTP 404\)/],
    ['page', /a web page/],
    ['moved', /redirects/],
    ['endless', /at most 10 MB/],
    ['broken', /HTTP 503/],
  ])('refuses a list that is %s', async (path, words) => {
    publisher.routes
      .set('/page', (response) => response.writeHead(200, { 'content-type': 'text/html' }).end('<p>Sign in'))
      .set('/moved', (response) => response.writeHead(302, { location: WELL_KNOWN }).end())
      .set('/endless', (response) => response.write(Buffer.alloc(11_000_000, ' ')))
      .set('/broken', (response) => response.writeHead(503).end());
    expect(await trust('subscribe', `https://${publisher.domain}/${path}`)).toMatchObject(failure(words));
    expect(existsSync(join(cwd, 'trust.json'))).toBe(false);
  });

  it('refuses a server whose certificate is not trusted', async () => {
    const outcome = await runCli(['trust', 'subscribe', publisher.domain], { env: { METASEAL_CONFIG_DIR: cwd } });
    expect(outcome).toMatchObject(failure(/could not be reached \(self.signed certificate/));
  });
});
