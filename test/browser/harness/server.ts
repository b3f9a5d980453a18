/** A loopback web server whose routes a test fills in, and which records what it was asked. */
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';

/** A page, a file's bytes, or a handler of its own. */
export type Route = string | Uint8Array | ((request: IncomingMessage, response: ServerResponse) => void);

export interface Site {
  origin: string;
  /** The path and query of every request so far. */
  requests: string[];
  /** Serves `route` at `path`, whatever the query, and returns its URL. */
  serve(path: string, route: Route): string;
  close(): Promise<void>;
}

/** The two hosts are different sites to a browser. */
export async function startSite(host: '127.0.0.1' | 'localhost' = '127.0.0.1'): Promise<Site> {
  const routes = new Map<string, Route>();
  const requests: string[] = [];
  const server = createServer((request, response) => {
    requests.push(request.url!);
    const route = routes.get(request.url!.split('?')[0]);
    if (route === undefined) response.writeHead(404).end();
    else if (typeof route === 'function') route(request, response);
    else response.writeHead(200, { 'content-type': typeOf(route) }).end(route);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const origin = `http://${host}:${(server.address() as AddressInfo).port}`;
  return {
    origin,
    requests,
    serve(path, route) {
      routes.set(path, route);
      return origin + path;
    },
    close() {
      server.closeAllConnections();
      return new Promise((resolve) => server.close(() => resolve()));
    },
  };
}

function typeOf(body: string | Uint8Array) {
  if (typeof body === 'string') return 'text/html; charset=utf-8';
  return { 0xff: 'image/jpeg', 0x89: 'image/png', 0x52: 'image/webp' }[body[0]] ?? 'application/octet-stream';
}
