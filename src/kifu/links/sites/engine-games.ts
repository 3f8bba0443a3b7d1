import { hostOf } from '../net/address.ts';
import { readFinishedCsa } from './csa-file.ts';
import { unescaped } from './query.ts';
import type { Download, Site } from './site.ts';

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

export const floodgate: Site = {
  domains: ['wdoor.c.u-tokyo.ac.jp'],
  open(url) {
    const [, id, year, month, day] = idParts(url);
    return liveFile(id ? `https://wdoor.c.u-tokyo.ac.jp/shogi/x/${year}/${month}/${day}/${id}.csa` : url.href);
  },
};

export const denryusen: Site = {
  domains: ['denryu-sen.jp'],
  open(url) {
    const [, event] = /^\/denryusen\/([\w-]+)\//.exec(url.pathname) ?? [];
    const [, id] = idParts(url);
    return liveFile(event && id ? `https://denryu-sen.jp/denryusen/${event}/kifufiles/${id}.csa` : url.href);
  },
};

export const wcsc: Site = {
  domains: ['computer-shogi.org'],
  open(url) {
    const [, event, id] = /^\/(\w+)\/(?:kifu|html)\/([^/]+)\.(?:csa|html)$/.exec(url.pathname) ?? [];
    return liveFile(id ? `http://${hostOf(url)}/${event}/kifu/${id}.csa` : url.href);
  },
};
