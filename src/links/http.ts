// One HTTP request to addresses that have been checked, and the checks on addresses and URLs.
import { lookup } from 'node:dns/promises';
import { isIP, type LookupFunction } from 'node:net';
import ipaddr from 'ipaddr.js';
import { Client } from 'undici';

/** Every address of a host name. */
export type Resolver = (hostname: string) => Promise<string[]>;

const systemResolver: Resolver = async (hostname) =>
  (await lookup(hostname, { all: true })).map(({ address }) => address);

const GLOBAL_IPV6 = ipaddr.IPv6.parseCIDR('2000::/3');
const NAT64 = ipaddr.IPv6.parseCIDR('64:ff9b::/96');

export function isPublicAddress(text: string): boolean {
  if (!isIP(text)) return false;
  const address = ipaddr.parse(text);
  if (address instanceof ipaddr.IPv4) return address.range() === 'unicast';
  // An IPv6-only machine reaches IPv4 sites through NAT64, so the address inside is the one to judge.
  if (address.match(NAT64)) return isPublicAddress(address.toByteArray().slice(12).join('.'));
  return address.match(GLOBAL_IPV6) && address.range() === 'unicast';
}

/** The URL parser has already turned spellings such as 0x7f.1 and 2130706433 into plain addresses. */
export async function addressesOf(url: URL, resolve = systemResolver): Promise<string[]> {
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const addresses = isIP(host) ? [host] : await resolve(host);
  if (addresses.length === 0) throw new Error(`${host} has no address`);
  return addresses;
}

/** A host's name without the final dot, which would otherwise bypass every rule about that host. */
export const hostOf = (url: URL): string => url.hostname.replace(/\.$/, '');

export const isWebLink = (url: URL): boolean => url.protocol === 'https:' || url.protocol === 'http:';

/** Whether `url` has the origin of `prefix` and lies in its folder. */
export function isUnder(url: URL, prefix: URL): boolean {
  const folder = prefix.pathname.replace(/\/?$/, '/');
  // A server that decodes slashes before it resolves the path would let ..%2F escape the folder.
  const escapes = /(?:\.|%2e){2}(?:%2f|%5c|;)/i.test(url.pathname);
  return url.origin === prefix.origin && url.pathname.startsWith(folder) && !escapes;
}

interface HttpRequest {
  url: URL;
  /** The only addresses that may be connected to, whatever the URL's host resolves to by now. */
  addresses: string[];
  headers: Record<string, string>;
  /** Closes the connection. The caller must always abort it in the end. */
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
  // A connection of its own, as a pooled one might lead to a private address that only another request may use.
  const client = new Client(url.origin, { autoSelectFamily: true, connect: { lookup: pinnedTo(addresses), signal } });
  signal.addEventListener('abort', () => client.destroy(ignore));
  const response = await client.request({ method: 'GET', path: url.pathname + url.search, headers });
  // A body that nobody reads, such as an error page's, fails when the connection closes.
  response.body.on('error', ignore);
  return { status: response.statusCode, headers: response.headers, body: response.body };
};
