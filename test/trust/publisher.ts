/** A publisher's HTTPS server on loopback, with a certificate made for this run. */
import { createHash, generateKeyPairSync, sign } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { createServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import * as asn1 from 'asn1js';
import { encode, octets, sequence } from '../../src/trust/keys/der.ts';
import { writePem } from '../../src/trust/keys/pem.ts';

export const WELL_KNOWN = '/.well-known/metaseal.json';

export const listOf = (signers: unknown[]) => JSON.stringify({ format: 'metaseal-trust-list', version: 1, signers });

export async function startPublisher() {
  const { key, certificate, pin } = selfSigned();
  const routes = new Map<string, string | ((response: ServerResponse) => void)>();
  const requests: IncomingMessage[] = [];
  const server = createServer({ key, cert: certificate }, (request, response) => {
    requests.push(request);
    const route = routes.get(request.url!);
    if (typeof route === 'function') route(response);
    else response.writeHead(route === undefined ? 404 : 200, { 'set-cookie': 'seen=1; Secure' }).end(route);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const close = () => {
    server.closeAllConnections();
    server.close();
  };
  return { domain: `127.0.0.1:${(server.address() as AddressInfo).port}`, certificate, pin, routes, requests, close };
}

export type Publisher = Awaited<ReturnType<typeof startPublisher>>;

/** The least of X.509 (RFC 5280) that a TLS client accepts for 127.0.0.1. */
function selfSigned() {
  const { privateKey, publicKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const spki = publicKey.export({ type: 'spki', format: 'der' });
  const id = (value: string) => new asn1.ObjectIdentifier({ value });
  const explicit = (tagNumber: number, value: asn1.AsnType) =>
    new asn1.Constructed({ idBlock: { tagClass: 3, tagNumber }, value: [value] });
  const days = (count: number) => new asn1.UTCTime({ valueDate: new Date(Date.now() + count * 86_400_000) });
  const ecdsaWithSha256 = sequence(id('1.2.840.10045.4.3.2'));
  const name = sequence(new asn1.Set({ value: [sequence(id('2.5.4.3'), new asn1.Utf8String({ value: 'test' }))] }));
  const address = new asn1.Primitive({ idBlock: { tagClass: 3, tagNumber: 7 }, valueHex: Uint8Array.of(127, 0, 0, 1) });
  const body = sequence(
    explicit(0, new asn1.Integer({ value: 2 })),
    new asn1.Integer({ value: 1 }),
    ecdsaWithSha256,
    name,
    sequence(days(-1), days(1)),
    name,
    asn1.fromBER(new Uint8Array(spki)).result,
    explicit(3, sequence(sequence(id('2.5.29.17'), octets(encode(sequence(address)))))),
  );
  const signature = new asn1.BitString({ valueHex: new Uint8Array(sign('sha256', encode(body), privateKey)) });
  return {
    key: privateKey.export({ type: 'pkcs8', format: 'pem' }),
    /** By which Chromium can be told to accept this one certificate. */
    pin: createHash('sha256').update(spki).digest('base64'),
    certificate: writePem({ label: 'CERTIFICATE', der: encode(sequence(body, ecdsaWithSha256, signature)) }),
  };
}
