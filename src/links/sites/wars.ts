import { readRecord } from '../../kifu/read.ts';
import { TEXT } from '../../locales/index.ts';
import { Refusal } from '../../shared/refusal.ts';
import type { Game } from '../../shogi/game.ts';
import {
  type Download,
  inProgress,
  noMoves,
  notAGame,
  parameter,
  RECORD_EXTENSION,
  readSiteRecord,
  type Site,
  spacedParameter,
} from './site.ts';

const EXTEND_HOST = 'www.shogi-extend.com';

/** SENTE-GOTE-YYYYMMDD_HHMMSS, in the path or in a parameter. */
const keyOf = (url: URL) => /[/=](\w{1,40}-\w{1,40}-\d{8}_\d{6})(?!\d)/.exec(url.pathname + url.search)?.[1];

/** SHOGI-EXTEND imports a game when a person first opens `page`, and never for a client that calls itself a bot. */
export class NotImported extends Refusal {
  constructor(readonly page: string) {
    super('link-not-found', TEXT.sites.warsNotImported(page));
  }
}

/** The member gave a link to Shogi Wars, so a failure has to say why another site is named. */
function explainExtend(error: unknown, key: string): never {
  if (!(error instanceof Refusal)) throw error;
  if (error.code === 'link-not-found') throw new NotImported(`https://${EXTEND_HOST}/swars/battles/${key}`);
  throw new Refusal(error.code, TEXT.sites.warsThroughExtend(error.text), { cause: error });
}

/** Shogi Wars has no public API and guards its pages with a login, so its games come from SHOGI-EXTEND. */
function warsGame(key: string): Download {
  const url = new URL(`https://${EXTEND_HOST}/w/${key}.kif?body_encode=UTF-8`);
  return {
    key: url.href,
    async load(web) {
      const kif = await web.download(url).catch((error) => explainExtend(error, key));
      const game = readSiteRecord(kif, EXTEND_HOST);
      if (game.ending === null && game.winner === null) throw inProgress();
      return game;
    },
  };
}

function sharedBoard(url: URL): Game {
  const encoded = Buffer.from(parameter(url, 'xbody'), 'base64url').toString();
  const dotted = parameter(url, 'body');
  const record =
    encoded || (dotted.startsWith('position.') ? dotted.replaceAll('.', ' ') : spacedParameter(url, 'body'));
  if (record === '') throw noMoves();
  return readRecord(record);
}

export const wars: Site = {
  domains: ['shogiwars.heroz.jp', 'kif-pona.heroz.jp', 'kishin-analytics.heroz.jp'],
  open(url) {
    const key = keyOf(url);
    if (!key) throw notAGame(url.hostname);
    return warsGame(key);
  },
};

export const shogiExtend: Site = {
  domains: ['shogi-extend.com'],
  open(url) {
    if (/^\/(?:share-board|adapter)\b/.test(url.pathname)) return sharedBoard(url);
    const key = keyOf(url);
    if (key) return warsGame(key);
    if (RECORD_EXTENSION.test(url.pathname)) return null;
    throw notAGame('SHOGI-EXTEND');
  },
};
