import { DISCORD_CDN } from '../downloader.ts';
import { hostOf } from '../http.ts';
import { club24, dojo81, professionalRelay, shogidb2 } from './closed.ts';
import { denryusen, discordMedia, floodgate, github, plainFile, wcsc } from './files.ts';
import { lishogi } from './lishogi.ts';
import { quest } from './quest.ts';
import type { Site, Source } from './site.ts';
import { kento, PIYO_APP_SCHEME, piyo, playground, shogiHome } from './viewers.ts';
import { shogiExtend, wars } from './wars.ts';

const GAME_SITES = [
  ...[lishogi, wars, shogiExtend, quest],
  ...[kento, shogiHome, playground, piyo],
  ...[floodgate, denryusen, wcsc],
  ...[dojo81, shogidb2, club24, professionalRelay],
];
const FILE_SITES = [github, discordMedia];

/** Domains that are known to be links even without a scheme. */
export const KNOWN_DOMAINS = [
  ...[...GAME_SITES, ...FILE_SITES].flatMap((site) => site.domains),
  'githubusercontent.com',
  DISCORD_CDN.hostname,
];

function siteAmong(sites: Site[], url: URL): Site | undefined {
  const host = `.${hostOf(url)}`;
  return sites.find(({ domains }) => domains.some((domain) => host.endsWith(`.${domain}`)));
}

export const gameSiteOf = (url: URL): Site | undefined =>
  url.protocol === PIYO_APP_SCHEME ? piyo : siteAmong(GAME_SITES, url);

export function sourceOf(url: URL): Source {
  const site = gameSiteOf(url) ?? siteAmong(FILE_SITES, url);
  return site?.open(url) ?? plainFile(url);
}
