import { z } from 'zod';
import { Refusal } from '../../shared/refusal.ts';
import { type Ending, type Game, opponentOf, type Player, sideToMove } from '../../shogi/game.ts';
import { handicapSfen } from '../../shogi/handicaps.ts';
import { badResponse, notFound } from '../downloader.ts';
import {
  type Download,
  inProgress,
  makeCsa,
  noMoves,
  notAGame,
  parseResponse,
  plainName,
  readFinishedCsa,
  readSiteRecord,
  refuseVariant,
  type Site,
} from './site.ts';

const HOST = 'questgames.net';
const MIRROR_HOST = 'c-loft.com';
const SITE = '将棋クエスト';

const HANDICAPS = new Map(
  Object.entries({ KYO: 'lance', KAKU: 'bishop', HISHA: 'rook', HIKYO: 'rook-lance', '2MAI': '2-piece' }),
);

const ENDINGS_BY_REASON = new Map<string, Ending>([
  ['RESIGN', 'resignation'],
  ['TIMEUP', 'time'],
  ['MATE', 'mate'],
  ['TRY', 'try'],
  ['DISCONNECT', 'disconnection'],
  ['REPETITION', 'repetition'],
  ['ILLEGAL', 'illegal-move'],
  ['PERPETUAL_CHECK', 'perpetual-check'],
]);

/** Refusals that are about the game itself. The mirror is not tried after one of these. */
const FINAL_CODES = new Set([inProgress().code, noMoves().code, 'variant']);

const playerSchema = z.object({
  id: z.string().default(''),
  name: z.string().nullish(),
  avatar: z.string().nullish(),
  oldR: z.number().nullish(),
});

/** A move in CSA without its sign, or a result such as LOSE:RESIGN for the side whose turn it is. */
const turnSchema = z.object({ m: z.string().optional(), s: z.string().optional(), t: z.number().nullish() });
type Turn = z.infer<typeof turnSchema>;

/** Checked first, as an unfinished game or a variant may lack the other fields. */
const stateSchema = z.object({
  error: z.unknown().optional(),
  gtype: z.string().max(40).default('shogi'),
  finished: z.boolean().optional(),
});

const gameSchema = z.object({
  created: z.iso.datetime({ offset: true }).optional().catch(undefined),
  tcb: z.number().nullish(),
  handicap: z.string().nullish(),
  players: z.tuple([playerSchema, playerSchema]),
  position: z.object({ handicap: z.string().nullish(), moves: z.array(turnSchema).default([]) }),
});

function playerOf({ id, name, avatar, oldR }: z.infer<typeof playerSchema>): Player {
  return {
    name: plainName(name || id) || null,
    ...(oldR && { rating: Math.floor(oldR) }),
    ...((id.startsWith(':') || avatar?.startsWith('bot_')) && { isEngine: true }),
  };
}

function resultOf(turns: Turn[], sfen: string): Pick<Game, 'winner' | 'ending'> | undefined {
  const ply = turns.findIndex((turn) => turn.s);
  const [outcome, reason = ''] = turns[ply]?.s?.split(':') ?? [];
  if (!outcome) return undefined;
  const side = sideToMove(sfen, ply);
  return {
    winner: outcome === 'WIN' ? side : outcome === 'LOSE' ? opponentOf(side) : null,
    ending: ENDINGS_BY_REASON.get(reason) ?? (outcome === 'DRAW' ? 'draw' : null),
  };
}

function csaLines(turns: Turn[], sfen: string): string[] {
  return turns
    .filter((turn) => turn.m)
    .flatMap(({ m, t }, ply) => {
      const move = `${sideToMove(sfen, ply) === 'black' ? '+' : '-'}${m}`;
      return typeof t === 'number' && t >= 0 ? [move, `T${Math.round(t / 1000)}`] : [move];
    });
}

function readResponse(body: Buffer): Game {
  const { error, gtype, finished } = parseResponse(body, stateSchema, HOST);
  if (error) throw notFound(HOST);
  if (!/^shogi\d*$/.test(gtype)) refuseVariant(gtype);
  if (finished === false) throw inProgress();

  const { created, tcb, players, position, handicap = position.handicap } = parseResponse(body, gameSchema, HOST);
  const sfen = handicapSfen(handicap ? (HANDICAPS.get(handicap) ?? '') : 'none');
  if (!sfen) throw badResponse(HOST);
  const result = resultOf(position.moves, sfen);
  if (!result && !finished) throw inProgress();
  const lines = csaLines(position.moves, sfen);
  if (lines.length === 0) throw noMoves();
  // With this line, the reader accepts an illegal last move.
  if (result?.ending === 'illegal-move' || result?.ending === 'perpetual-check') lines.push('%ILLEGAL_MOVE');
  return {
    ...readSiteRecord(makeCsa(sfen, lines), HOST),
    ...result,
    black: playerOf(players[0]),
    white: playerOf(players[1]),
    ...(tcb && { timeControl: { mainSeconds: tcb / 1000, byoyomiSeconds: 0, incrementSeconds: 0 } }),
    ...(created && { startedAt: created }),
    site: SITE,
  };
}

function questGame(id: string): Download {
  const secure = new URL(`https://kifu.${HOST}/game/${id}.json`);
  // Other clients are known to get shogi games only from this older address.
  const plain = new URL(`http://${HOST}/game/${id}.json`);
  const mirror = new URL(`https://${MIRROR_HOST}/shogi/quest/history/download/?id=${id}`);
  return {
    key: secure.href,
    async load(web) {
      let failure: Refusal | undefined;
      for (const official of [secure, plain]) {
        try {
          return readResponse(await web.download(official, 'application/json'));
        } catch (error) {
          if (!(error instanceof Refusal) || FINAL_CODES.has(error.code)) throw error;
          failure ??= error;
          // Both addresses are one site, which has asked for a pause.
          if (error.code === 'link-rate-limited') break;
        }
      }
      // The member asked for Quest, so if the mirror has nothing either, Quest's own failure is reported.
      const csa = await web.download(mirror).catch(() => Promise.reject(failure));
      return { ...readFinishedCsa(csa, MIRROR_HOST), site: SITE };
    },
  };
}

export const quest: Site = {
  domains: [HOST, 'wars.fm', MIRROR_HOST],
  open(url) {
    const [, id] = /(?:[/#]games?\/|[?&](?:gameId|id)=)([a-z\d]{6,32})\b/i.exec(url.href) ?? [];
    if (!id) throw notAGame(url.hostname);
    return questGame(id);
  },
};
