import { Readable } from 'node:stream';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Downloader } from '../../src/links/downloader.ts';
import { PUBLIC_ADDRESS, refusalOf } from '../support/sites.ts';

/** A downloader with no network: names resolve from a table, and the transport only notes what it is asked. */
function offline({ names = {}, redirects = {}, trustedPrefix = undefined, resolve = undefined } = {}) {
  const sent = [];
  const options = {
    trustedPrefix,
    resolve: resolve ?? (async (name) => names[name] ?? [PUBLIC_ADDRESS]),
    async transport({ url, addresses }) {
      sent.push({ url: url.href, addresses });
      const location = redirects[url.href];
      return { status: location ? 302 : 200, headers: { location }, body: Readable.from([Buffer.from('ok')]) };
    },
  };
  // A downloader for each link, as one would leave a second between requests to a host.
  const get = async (link) =>
    String(await new Downloader(options, new AbortController().signal).download(new URL(link)));
  return { sent, get, codeOf: async (link) => (await refusalOf(get(link))).code };
}

const PRIVATE = [
  ...['0.0.0.0', '10.1.2.3', '100.64.0.1', '127.0.0.1', '127.9.9.9', '169.254.1.1', '172.16.0.1', '172.31.255.255'],
  ...['192.0.0.8', '192.168.1.1', '198.18.0.1', '224.0.0.1', '240.0.0.1', '255.255.255.255'],
  ...['::', '::1', 'fe80::1', 'fc00::1', 'fd12::1', 'fec0::1', 'ff02::1', '2001:db8::1', '2001::1'],
  ...['::ffff:127.0.0.1', '::ffff:a00:1', '::127.0.0.1', '::ffff:0:10.0.0.1', '64:ff9b::10.0.0.1', '64:ff9b:1::1'],
  '2002:7f00:1::',
];

describe('private and local addresses', () => {
  test.each(PRIVATE)('%s is refused as a literal, behind a name and behind a redirect', async (address) => {
    const literal = `http://${address.includes(':') ? `[${address}]` : address}/a.kif`;
    const { sent, codeOf } = offline({
      names: { 'inner.example': [address], 'mixed.example': [PUBLIC_ADDRESS, address] },
      redirects: { 'https://a.example/': literal, 'https://b.example/': 'https://inner.example/' },
    });
    for (const link of [literal, 'https://mixed.example/', 'https://a.example/', 'https://b.example/']) {
      expect(await codeOf(link)).toBe('link-private');
    }
    expect(sent.map(({ url }) => url)).toEqual(['https://a.example/', 'https://b.example/']);
  });

  test.each(['2130706433', '0x7f000001', '0177.0.0.1', '127.1', '0', '127.0.0.1.', '%31%32%37.0.0.1', '①②⑦。0。0。1'])(
    'the spelling %s is refused',
    async (host) => {
      const { sent, codeOf } = offline();
      expect(await codeOf(`http://lishogi.org@${host}:8080/`)).toBe('link-private');
      expect(sent).toEqual([]);
    },
  );

  test('any private IPv4 address is refused in any spelling', async () => {
    const networks = fc.constantFrom(0x0a000000, 0x7f000000, 0xac100000, 0xc0a80000, 0xa9fe0000);
    const spellings = fc.constantFrom(
      (n) => `${n}`,
      (n) => `0x${n.toString(16)}`,
      (n) => `0${n.toString(8)}`,
      (n) => `${n >>> 24}.${n & 0xffffff}`,
      (n) => `[::ffff:${(n >>> 16).toString(16)}:${(n & 0xffff).toString(16)}]`,
    );
    const property = fc.asyncProperty(networks, fc.nat(0xffff), spellings, async (network, host, spell) => {
      expect(await offline().codeOf(`http://${spell(network + host)}/`)).toBe('link-private');
    });
    await fc.assert(property, { seed: 1 });
  });

  test.each([PUBLIC_ADDRESS, '172.32.0.1', '2606:4700::1', `64:ff9b::${PUBLIC_ADDRESS}`])(
    '%s is public',
    async (ip) => {
      expect(await offline({ names: { 'a.example': [ip] } }).get('https://a.example/')).toBe('ok');
    },
  );

  test('the connection gets the address that was checked, though the name then changes', async () => {
    const answers = [[PUBLIC_ADDRESS], ['10.0.0.1']];
    const { sent, get, codeOf } = offline({ resolve: async () => answers.shift() });
    await get('https://fickle.example/');
    expect(await codeOf('https://fickle.example/')).toBe('link-private');
    expect(sent).toEqual([{ url: 'https://fickle.example/', addresses: [PUBLIC_ADDRESS] }]);
  });

  test('a name with no address is unreachable', async () => {
    expect(await offline({ names: { 'a.example': [] } }).codeOf('https://a.example/')).toBe('link-unreachable');
  });

  test.each(['file:///a.kif', 'ftp://a.example/a.kif', 'http://'])('a redirect to %s is refused', async (target) => {
    const { codeOf } = offline({ redirects: { 'https://a.example/': target } });
    expect(await codeOf('https://a.example/')).toBe('link-redirect');
  });
});

describe.each(['http://127.0.0.1:4000/cdn', 'http://127.0.0.1:4000/cdn/'])('the trusted prefix %s', (trustedPrefix) => {
  test('opens what is under it', async () => {
    expect(await offline({ trustedPrefix }).get('http://127.0.0.1:4000/cdn/1/a..kif?ex=1')).toBe('ok');
  });

  test.each([
    'http://127.0.0.1:4000/api',
    'http://127.0.0.1:4000/cdn-admin/a',
    'http://127.0.0.1:4000/cdn/../api',
    'http://127.0.0.1:4000/cdn/%2e%2e/api',
    'http://127.0.0.1:4000/cdn/..%2Fapi',
    'http://127.0.0.1:40001/cdn/a',
    'https://127.0.0.1:4000/cdn/a',
    'http://127.0.0.1:4000@10.0.0.1/cdn/a',
  ])('does not cover %s, even by a redirect from under it', async (link) => {
    const inside = 'http://127.0.0.1:4000/cdn/a';
    const { sent, codeOf } = offline({ trustedPrefix, redirects: { [inside]: link } });
    expect(await codeOf(link)).toBe('link-private');
    expect(await codeOf(inside)).toBe('link-private');
    expect(sent.map(({ url }) => url)).toEqual([inside]);
  });
});
