import { lookup } from 'node:dns/promises';
import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';

/** Every address of a host name. */
export type Resolver = (hostname: string) => Promise<string[]>;

export const systemResolver: Resolver = async (hostname) =>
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
export async function addressesOf(url: URL, resolve: Resolver): Promise<string[]> {
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const addresses = isIP(host) ? [host] : await resolve(host);
  if (addresses.length === 0) throw new Error(`${host} has no address`);
  return addresses;
}

/** A host's name without the final dot, which would otherwise slip past every rule about that host. */
export const hostOf = (url: URL): string => url.hostname.replace(/\.$/, '');

export const isWebLink = (url: URL): boolean => url.protocol === 'https:' || url.protocol === 'http:';

/** Whether `url` has the origin of `prefix` and lies in its folder. */
export function isUnder(url: URL, prefix: URL): boolean {
  const folder = prefix.pathname.replace(/\/?$/, '/');
  // A server that decodes slashes before it resolves the path would let ..%2F climb out of the folder.
  const climbs = /(?:\.|%2e){2}(?:%2f|%5c|;)/i.test(url.pathname);
  return url.origin === prefix.origin && url.pathname.startsWith(folder) && !climbs;
}
