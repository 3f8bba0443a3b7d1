import { isIP, type LookupFunction } from 'node:net';
import { Client } from 'undici';

export interface HttpRequest {
  url: URL;
  /** The only addresses that may be connected to, whatever the URL's host resolves to by now. */
  addresses: string[];
  headers: Record<string, string>;
  /** Closes the connection. The caller always fires it in the end. */
  signal: AbortSignal;
}

export interface HttpResponse {
  status: number;
  headers: Record<string, string | string[] | undefined>;
  body: AsyncIterable<Uint8Array>;
}

/** One GET, which follows no redirect and decodes nothing. */
export type Transport = (request: HttpRequest) => Promise<HttpResponse>;

function pinnedTo(addresses: string[]): LookupFunction {
  const all = addresses.map((address) => ({ address, family: isIP(address) }));
  return (_hostname, _options, callback) => process.nextTick(callback, null, all);
}

const ignore = () => {};

export const httpTransport: Transport = async ({ url, addresses, headers, signal }) => {
  signal.throwIfAborted();
  // A connection of its own, as a pooled one could have been made under another request's trust.
  const client = new Client(url.origin, { autoSelectFamily: true, connect: { lookup: pinnedTo(addresses), signal } });
  signal.addEventListener('abort', () => client.destroy(ignore));
  const response = await client.request({ method: 'GET', path: url.pathname + url.search, headers });
  // A body that nobody reads, such as an error page's, fails when the connection closes.
  response.body.on('error', ignore);
  return { status: response.statusCode, headers: response.headers, body: response.body };
};
