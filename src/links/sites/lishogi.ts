import { z } from 'zod';
import { readRecord } from '../../kifu/read.ts';
import { TEXT } from '../../locales/index.ts';
import { Refusal } from '../../shared/refusal.ts';
import type { Ending, Game, GameMove, Player } from '../../shogi/game.ts';
import {
  type Download,
  inProgress,
  makeUsi,
  noMoves,
  notAGame,
  parameter,
  parseResponse,
  plainName,
  readSiteRecord,
  refuseVariant,
  type Site,
  unescaped,
} from './site.ts';

export const HOST = 'lishogi.org';

/** Pages whose names look like a game's id. */
const PAGES = new Set(['analysis', 'features', 'insights', 'practice', 'streamer', 'timeline', 'training']);

export const UNFINISHED = new Set(['created', 'started', 'paused']);

const ENDINGS_BY_STATUS = new Map<string, Ending>([
  ['resign', 'resignation'],
  ['mate', 'mate'],
  ['stalemate', 'mate'],
  ['outoftime', 'time'],
  ['timeout', 'disconnection'],
  ['illegalMove', 'illegal-move'],
  ['perpetualCheck', 'perpetual-check'],
  ['impasse27', 'declaration'],
  ['tryRule', 'try'],
  ['repetition', 'repetition'],
  ['draw', 'draw'],
  ['cheat', 'forfeit'],
  ['noStart', 'forfeit'],
  ['aborted', 'interrupted'],
]);

const playerSchema = z.object({
  user: z.object({ name: z.string(), title: z.string().nullish() }).nullish(),
  name: z.string().nullish(),
  rating: z.number().nullish(),
  aiLevel: z.number().nullish(),
});

const exportSchema = z.object({
  variant: z.string().max(40),
  status: z.string(),
  players: z.object({ sente: playerSchema, gote: playerSchema }),
  winner: z.enum(['sente', 'gote']).nullish(),
  createdAt: z.number().min(0).max(1e14).nullish(),
  initialSfen: z.string().optional(),
  moves: z.string().default(''),
  notation: z.string().default(''),
  clock: z.object({ initial: z.number(), increment: z.number(), byoyomi: z.number() }).nullish(),
});

/** Cuts every player's own link down to the public one: its last four characters let anyone move for that player. */
export const withoutPlayerSecrets = (text: string): string => text.replace(/(lishogi\.org\/\w{8})\w{4}\b/gi, '$1');

/** The KIF inside the export, which alone has the times and ranks. The game can do without them. */
function readNotation(notation: string): Game | undefined {
  try {
    return readRecord(notation);
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

function playerOf({ user, name, rating, aiLevel }: z.infer<typeof playerSchema>, noted?: Player): Player {
  return {
    name: plainName(user?.name ?? name ?? '') || (aiLevel ? `lishogi AI level ${aiLevel}` : null),
    ...(noted?.rank && { rank: noted.rank }),
    ...(rating && { rating }),
    ...((aiLevel || user?.title === 'BOT') && { isEngine: true }),
  };
}

export function readExport(body: Buffer, id: string): Game {
  const json = parseResponse(body, exportSchema, HOST);
  if (json.variant !== 'standard') refuseVariant(json.variant);
  if (UNFINISHED.has(json.status)) throw inProgress();
  if (json.moves === '') throw noMoves();
  const { initialSfen, moves } = readSiteRecord(makeUsi(json.initialSfen, json.moves.split(' ')), HOST);
  const noted = readNotation(json.notation);
  const withNotes = (move: GameMove, ply: number) => (noted?.moves[ply]?.usi === move.usi ? noted.moves[ply] : move);
  const { clock, createdAt } = json;
  return {
    initialSfen,
    moves: moves.map(withNotes),
    black: playerOf(json.players.sente, noted?.black),
    white: playerOf(json.players.gote, noted?.white),
    winner: json.winner ? (json.winner === 'sente' ? 'black' : 'white') : null,
    ending: ENDINGS_BY_STATUS.get(json.status) ?? null,
    ...(clock && {
      timeControl: { mainSeconds: clock.initial, byoyomiSeconds: clock.byoyomi, incrementSeconds: clock.increment },
    }),
    ...(createdAt && { startedAt: new Date(createdAt).toISOString() }),
    ...(noted?.event && { event: noted.event }),
    site: `https://${HOST}/${id}`,
  };
}

export const exportUrl = (id: string) =>
  new URL(`https://${HOST}/game/export/${id}?notationInJson=true&clocks=true&evals=false`);

function gameExport(id: string): Download {
  const url = exportUrl(id);
  return { key: url.href, load: async (web) => readExport(await web.download(url, 'application/json'), id) };
}

function studyExport(study: string, chapter: string | undefined): Download {
  const url = new URL(`https://${HOST}/study/${study}${chapter ? `/${chapter}` : ''}.kif?variations=false`);
  return {
    key: url.href,
    async load(web) {
      const kif = (await web.download(url)).toString();
      if (kif.split(/^手数-/m).length <= 2) return readSiteRecord(kif, HOST);
      throw new Refusal('several-games', TEXT.sites.lishogiChapters);
    },
  };
}

function analysisBoard(url: URL): Game {
  const path = unescaped(url.pathname).replace(/^\/analysis\/?|\/$/g, '');
  const [, variant = 'standard', sfen] = /^(?:(standard|dobutsu|[a-z]+shogi)\b\/?)?(.*)/.exec(path) ?? [];
  if (variant !== 'standard') refuseVariant(variant);
  const moves = parameter(url, 'moves');
  if (moves === '') throw noMoves();
  return readRecord(makeUsi(sfen?.replaceAll('_', ' '), moves.split('_')));
}

export const lishogi: Site = {
  domains: [HOST],
  open(url) {
    const path = url.pathname;
    if (/^\/analysis\b/.test(path)) return analysisBoard(url);
    if (/^\/editor\b/.test(path)) throw noMoves();
    const [, study, chapter] = /^\/study\/(?:embed\/)?(\w{8})\b(?:\/?[/#](\w{8})\b)?/.exec(path + url.hash) ?? [];
    if (study) return studyExport(study, chapter);
    const [, id] = /^\/(?:embed\/|game\/export\/)?(\w{8})(?:\w{4})?(?![\w-])/.exec(path) ?? [];
    if (id && !PAGES.has(id)) return gameExport(id);
    throw notAGame('lishogi');
  },
};
