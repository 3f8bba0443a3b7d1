import { type Localized, TEXT } from '../../locales/index.ts';
import { DISCORD_CDN, linkRefusal } from '../downloader.ts';
import { hostOf } from '../http.ts';
import { FILE_SITES, plainFile } from './files.ts';
import type { Site, Source } from './site.ts';

/** A site that is recognised only to explain why nothing is downloaded from it. */
const closedSite = (domains: string[], reason: Localized): Site => ({
  domains,
  open() {
    throw linkRefusal('link-not-fetched', reason);
  },
});

const SITES: Site[] = [
  (await import('./lishogi.ts')).lishogi,
  (await import('./quest.ts')).quest,
  (await import('./wars.ts')).wars,
  (await import('./wars.ts')).shogiExtend,
  ...(await import('./viewers.ts')).VIEWERS,
  ...FILE_SITES,
  closedSite(['81dojo.com'], TEXT.sites.dojo81),
  closedSite(['shogidojo.net', 'shogidojo.com'], TEXT.sites.club24),
  closedSite(['live.shogi.or.jp'], TEXT.sites.professionalRelay),
];

/** Domains that are known to be links even without a scheme. */
export const KNOWN_DOMAINS = [...SITES.flatMap((site) => site.domains), 'githubusercontent.com', DISCORD_CDN.hostname];

export const APP_SCHEMES = SITES.flatMap((site) => site.scheme ?? []);

function siteOf(url: URL): Site | undefined {
  const isAt = (domain: string) => `.${hostOf(url)}`.endsWith(`.${domain}`);
  return SITES.find(({ scheme }) => scheme === url.protocol) ?? SITES.find(({ domains }) => domains.some(isAt));
}

export function isShogiSite(url: URL): boolean {
  const site = siteOf(url);
  return site !== undefined && !site.isFileHost;
}

export const sourceOf = (url: URL): Source => siteOf(url)?.open(url) ?? plainFile(url);
