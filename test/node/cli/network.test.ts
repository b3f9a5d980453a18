import { createHash } from 'node:crypto';
import { existsSync, writeFileSync } from 'node:fs';
import { createServer, request, type RequestListener } from 'node:http';
import { connect, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { verify } from '../../../src/index.ts';
import { fileNameIn, readPicture } from '../../../src/node/cli/download.ts';
import { fileCaptioner } from '../../../src/node/cli/file-captioner.ts';
import { privateKeyPem, publicKeyPem } from '../../../src/trust/keys/write.ts';
import { jsonLines, runCli, startCli } from '../../support/cli.ts';
import { readPhoto } from '../../support/photos.ts';
import { sealOnce } from '../../support/sealed.ts';
import { privateKey, publicKey } from '../../support/signer.ts';
import { tempFolder } from '../../support/temp-folder.ts';
import { listOf, startPublisher, WELL_KNOWN } from '../../trust/publisher.ts';

const UNSET = Object.fromEntries(
  ['http', 'https', 'all', 'no'].flatMap((name) => [
    [`${name}_proxy`, ''],
    [`${name.toUpperCase()}_PROXY`, ''],
  ]),
);

async function serve(listener: RequestListener) {
  const server = createServer(listener);
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  const { port } = server.address() as AddressInfo;
  return { server, port, origin: `http://127.0.0.1:${port}` };
}

/** A proxy that leads only to one port of this machine. */
async function proxyTo(port: number) {
  const seen: string[] = [];
  const { server, origin } = await serve((incoming, response) => {
    seen.push(`${incoming.method} ${incoming.url}`);
    request({ host: '127.0.0.1', port, path: new URL(incoming.url!).pathname }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode!, answer.headers)),
    ).end();
  });
  server.on('connect', ({ url, headers }, client) => {
    seen.push(`CONNECT ${url} ${atob(headers['proxy-authorization']?.slice(6) ?? '')}`);
    const upstream = connect(port, '127.0.0.1', () => client.write('HTTP/1.1 200 OK\r\n\r\n'));
    for (const socket of [client, upstream]) socket.on('error', () => undefined);
    client.pipe(upstream).pipe(client);
  });
  return { seen, origin };
}

describe('a proxy', () => {
  test('carries trust lists, with its password, unless NO_PROXY names the host', async () => {
    const [publisher, folder] = [await startPublisher(), tempFolder()];
    onTestFinished(publisher.close);
    publisher.routes.set(WELL_KNOWN, listOf([{ key: publicKeyPem(publicKey) }]));
    writeFileSync(join(folder, 'ca.pem'), publisher.certificate);
    const { seen, origin } = await proxyTo(Number(publisher.domain.split(':')[1]));
    const env = {
      ...UNSET,
      METASEAL_CONFIG_DIR: folder,
      NODE_EXTRA_CA_CERTS: join(folder, 'ca.pem'),
      HTTPS_PROXY: origin.replace('//', '//me:p%40ss@'),
    };

    expect(await runCli(['trust', 'subscribe', publisher.domain], { env })).toMatchObject({ code: 0, stderr: '' });
    expect(seen).toEqual([`CONNECT ${publisher.domain} me:p@ss`]);
    expect((await runCli(['trust', 'refresh'], { env: { ...env, NO_PROXY: '127.0.0.1' } })).code).toBe(0);
    expect([seen.length, publisher.requests.length]).toEqual([1, 2]);
  });

  test("carries the captioner's download", async () => {
    const mirror = await serve((_, response) => response.writeHead(404).end());
    const { seen, origin } = await proxyTo(mirror.port);
    await runCli(['captioner', 'download', '--mirror', mirror.origin], { env: { ...UNSET, HTTP_PROXY: origin } });
    expect(seen[0]).toContain(` ${mirror.origin}/`);
  });
});

describe('a web address', () => {
  test('is verified, through redirects and a proxy, beside one that fails', async () => {
    const [{ bytes }, folder] = [await sealOnce('coffee'), tempFolder()];
    writeFileSync(join(folder, 'public.pem'), publicKeyPem(publicKey));
    const site = await serve(({ url }, response) => {
      if (url === '/moved') response.writeHead(302, { location: '/photo.jpg' }).end();
      else response.writeHead(url === '/photo.jpg' ? 200 : 404).end(bytes);
    });
    const { seen, origin } = await proxyTo(site.port);
    const { stdout, code } = await runCli(['verify', '--json', '--jobs', '1', '--trust', join(folder, 'public.pem')], {
      input: `${site.origin}/moved\n"${site.origin}/gone"\n`,
      env: { ...UNSET, HTTP_PROXY: origin },
    });
    expect(jsonLines(stdout)).toMatchObject([
      { file: `${site.origin}/moved`, status: 'verified', sha256: createHash('sha256').update(bytes).digest('hex') },
      { status: 'error', code: 'download-failed', message: expect.stringContaining('HTTP 404') },
    ]);
    expect([code, seen.length]).toEqual([2, 3]);
  });

  test('is not captioned if the server then gives another picture', async () => {
    const { origin } = await serve((_, response) => response.end(readPhoto('cat')));
    const describe = await fileCaptioner({ installed: async () => true, describe: async () => 'a cat' } as never);
    const [same, other] = (['cat', 'coffee'] as const).map((name) =>
      createHash('sha256').update(readPhoto(name)).digest('hex'),
    );
    expect(await describe!(origin, same)).toBe('a cat');
    await expect(describe!(origin, other)).rejects.toThrow(/changed/);
  });

  test('is held to the limit of size, whether or not the server states it', async () => {
    const { origin } = await serve(({ url }, response) => {
      if (url === '/stated') return response.writeHead(200, { 'content-length': 2e8 }).flushHeaders();
      const more = () => void response.write(Buffer.alloc(1e6), (error) => error || more());
      more();
    });
    for (const path of ['/stated', '/endless']) {
      await expect(readPicture(origin + path)).rejects.toMatchObject({ code: 'file-too-large' });
    }
  });

  test.each([
    ['/loop', /redirect/],
    ['/dropped', /could not be downloaded/],
  ])('says why %s cannot be had', async (path, message) => {
    const { origin } = await serve(({ url }, response) => {
      if (url === '/loop') response.writeHead(302, { location: url }).end();
      else response.writeHead(200, { 'content-length': 100 }).write('half', () => response.destroy());
    });
    await expect(readPicture(origin + path)).rejects.toThrow(message);
  });

  test.each([
    ['https://a.example/x/my%20photo.jpg?w=1/2#top', 'my photo.jpg'],
    ['https://a.example/..%2f..%2fup', '_.._up'],
    ['https://a.example/%2e%2e', 'picture'],
  ])('%s names its outputs %s', (address, name) => expect(fileNameIn(address)).toBe(name));
});

test('--out - writes the picture to standard output, and the report to standard error', async () => {
  const cwd = tempFolder();
  writeFileSync(join(cwd, 'private.pem'), privateKeyPem(privateKey));
  writeFileSync(join(cwd, 'cat.jpg'), readPhoto('cat'));
  const args = ['seal', 'cat.jpg', '--key', 'private.pem', '--out', '-', '--quality', '80', '--json'];
  const { child, finished } = await startCli(args, { cwd });
  child.stdout.setEncoding('latin1');
  const { code, stdout, stderr } = await finished;
  expect(jsonLines(stderr)).toMatchObject([{ status: 'sealed', out: '-', format: 'jpeg' }]);
  expect([code, existsSync(join(cwd, '-')), stdout.slice(-2)]).toEqual([0, false, '\xff\xd9']);
  expect((await verify(Buffer.from(stdout, 'latin1'), { trust: [publicKey] })).status).toBe('verified');
});
