import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { onTestFinished } from 'vitest';
import { httpTransport, type Transport } from '../../src/links/http.ts';
import { PACKAGE_ROOT } from '../../src/shared/package.ts';
import { Refusal } from '../../src/shared/refusal.ts';

/** What the stand-in resolver answers. It passes the address guard, and nothing ever connects to it. */
export const PUBLIC_ADDRESS = '93.184.216.34';

export type Handler = (response: ServerResponse, url: URL, request: IncomingMessage) => void;

export const answer =
  (body: string | Uint8Array, status = 200, headers = {}): Handler =>
  (response) =>
    response.writeHead(status, headers).end(body);

export const json = (value: unknown) => answer(JSON.stringify(value), 200, { 'content-type': 'application/json' });
export const redirect = (location: string) => answer('', 302, { location });

/** lishogi's export: KIF unless JSON is asked for, and the KIF inside the JSON only on request. */
export const lishogiExport =
  ({ notation, ...game }: { notation?: string; [field: string]: unknown }): Handler =>
  (response, url, request) => {
    if (request.headers.accept !== 'application/json') return response.end(notation);
    json(url.searchParams.get('notationInJson') === 'true' ? { ...game, notation } : game)(response, url, request);
  };

/** SHOGI-EXTEND with a new game: it imports the game for a person, and until then has none for a bot. */
export function extendImport(kif: string): Handler {
  let isImported = false;
  return (response, url, request) => {
    isImported ||= !/bot/i.test(request.headers['user-agent'] ?? '');
    (isImported ? answer(kif) : answer('<html>Not found</html>', 404))(response, url, request);
  };
}

/** Node's options for a built bot whose every download goes to these stand-in sites. */
export function preloadFor({ origin }: { origin: string }): string[] {
  const dist = pathToFileURL(join(PACKAGE_ROOT, 'dist/links/')).href;
  const source = `
    import { Downloader } from '${dist}downloader.js';
    import { httpTransport } from '${dist}http.js';
    const { request } = Downloader.prototype;
    const transport = ({ url, headers, signal }) => httpTransport({
      url: new URL('${origin}' + url.pathname + url.search),
      addresses: ['127.0.0.1'],
      headers: { ...headers, 'x-origin': url.origin },
      signal,
    });
    Downloader.prototype.request = function (...args) {
      Object.assign(this.options, { resolve: async () => ['${PUBLIC_ADDRESS}'], transport });
      return request.apply(this, args);
    };`;
  return ['--import', `data:text/javascript,${encodeURIComponent(source)}`];
}

/**
 * One loopback server that stands in for every site until the test ends. Give `options` to a GameLoader or a
 * Downloader: whatever the link, its requests then go over real HTTP to this server and nowhere else.
 */
export async function startSites() {
  const handlers = new Map<string, Handler>();
  const requests: { url: string; headers: IncomingMessage['headers']; at: number }[] = [];
  const server = createServer((request, response) => {
    const url = new URL(`${request.headers['x-origin'] ?? `http://${request.headers.host}`}${request.url}`);
    requests.push({ url: url.href, headers: request.headers, at: performance.now() });
    const handler = handlers.get(url.href) ?? handlers.get(url.origin + url.pathname) ?? answer('', 404);
    handler(response, url, request);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close().closeAllConnections();
  });

  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const transport: Transport = ({ url, headers, signal }) =>
    httpTransport({
      url: new URL(origin + url.pathname + url.search),
      addresses: ['127.0.0.1'],
      headers: { ...headers, 'x-origin': url.origin },
      signal,
    });

  return {
    origin,
    requests,
    options: { resolve: async () => [PUBLIC_ADDRESS], transport },
    urls: () => requests.map((request) => request.url),
    /** A URL without a query answers for any query. Anything not served is a 404 with an empty body. */
    serve(url: string, handler: Handler | string | Uint8Array) {
      handlers.set(new URL(url).href, typeof handler === 'function' ? handler : answer(handler));
    },
  };
}

export async function refusalOf(promise: Promise<unknown>): Promise<Refusal> {
  const outcome = await promise.catch((error) => error);
  if (outcome instanceof Refusal) return outcome;
  throw new Error('Expected a refusal', { cause: outcome });
}
