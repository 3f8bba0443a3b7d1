// Records that are plain files: on any server, on file hosts, and on the servers of engine tournaments.
import { readGames } from '../../kifu/games.ts';
import { TEXT } from '../../locales/index.ts';
import { Refusal } from '../../shared/refusal.ts';
import { DISCORD_CDN } from '../downloader.ts';
import { hostOf } from '../http.ts';
import { type Download, readFinishedCsa, type Site, unescaped } from './site.ts';

function explainExpiry(error: unknown): never {
  if (!(error instanceof Refusal) || !['link-not-found', 'link-forbidden'].includes(error.code)) throw error;
  throw new Refusal('attachment-expired', TEXT.links.attachmentExpired);
}

/** A redirect is returned, not followed, so that a short link gets the rules of the site that it stands for. */
export function plainFile(url: URL): Download {
  return {
    key: url.origin + url.pathname + url.search,
    async load(web) {
      const request = web.request(url);
      const body = await (web.isAttachment(url) ? request.catch(explainExpiry) : request);
      return body instanceof URL ? body : readGames(body);
    },
  };
}

const github: Site = {
  domains: ['github.com'],
  isFileHost: true,
  open({ hostname, pathname }) {
    if (hostname.startsWith('gist.')) {
      const [, gist, file = ''] = /^(\/[\w-]+\/[\da-f]+)(?:\/raw(\/.*)?|\/)?$/.exec(pathname) ?? [];
      return gist ? new URL(`https://gist.githubusercontent.com${gist}/raw${file}`) : null;
    }
    const [, repository, file] = /^(\/[^/]+\/[^/]+)\/(?:blob|raw)(\/.+)/.exec(pathname) ?? [];
    return file ? new URL(`https://raw.githubusercontent.com${repository}${file}`) : null;
  },
};

/** Discord's media proxy serves only pictures and video. The same signed path works on its CDN. */
const discordMedia: Site = {
  domains: ['media.discordapp.net'],
  isFileHost: true,
  open: ({ pathname, search }) => new URL(DISCORD_CDN.origin + pathname + search),
};

// Viewers of engine games are web pages, some even named .csa. Each link is rebuilt as the raw file's.

/** EVENT+GAME+BLACK+WHITE+YYYYMMDDhhmmss, as shogi-server names its games. */
const GAME_ID = /[/=]([\w@.+-]{1,300}\+(\d{4})(\d\d)(\d\d)\d{6})(?!\d)/;

function liveFile(link: string): Download {
  const url = new URL(link);
  return {
    key: url.href,
    async load(web) {
      const game = readFinishedCsa(await web.download(url), hostOf(url));
      return { ...game, black: { ...game.black, isEngine: true }, white: { ...game.white, isEngine: true } };
    },
  };
}

/** A viewer's parameter may hold a link whose + signs were already escaped. */
const idParts = (url: URL) => GAME_ID.exec(unescaped(url.href).replace(/%2B/gi, '+')) ?? [];

const floodgate: Site = {
  domains: ['wdoor.c.u-tokyo.ac.jp'],
  open(url) {
    const [, id, year, month, day] = idParts(url);
    return liveFile(id ? `https://wdoor.c.u-tokyo.ac.jp/shogi/x/${year}/${month}/${day}/${id}.csa` : url.href);
  },
};

const denryusen: Site = {
  domains: ['denryu-sen.jp'],
  open(url) {
    const [, event] = /^\/denryusen\/([\w-]+)\//.exec(url.pathname) ?? [];
    const [, id] = idParts(url);
    return liveFile(event && id ? `https://denryu-sen.jp/denryusen/${event}/kifufiles/${id}.csa` : url.href);
  },
};

const wcsc: Site = {
  domains: ['computer-shogi.org'],
  open(url) {
    const [, event, id] = /^\/(\w+)\/(?:kifu|html)\/([^/]+)\.(?:csa|html)$/.exec(url.pathname) ?? [];
    return liveFile(id ? `http://${hostOf(url)}/${event}/kifu/${id}.csa` : url.href);
  },
};

export const FILE_SITES = [github, discordMedia, floodgate, denryusen, wcsc];
