import { fold } from './characters.ts';
import { type Game, type Player, SIDES, type Side } from './game.ts';
import { parsePlayer } from './player.ts';
import { parseStartTime, zoneOffsetOf } from './start-time.ts';
import { timeControlOf } from './time-control.ts';
import { refuseVariantNamed } from './variants.ts';
import { parseVerdict, sideNamed, type Verdict } from './verdict.ts';

/** The headers that matter, by their keys in KIF and JKF, in CSA (with its `$`), and in Western tags. */
const KEYS = {
  black: '先手 下手 sente black shitate',
  white: '後手 上手 gote white uwate',
  blackRank: '先手段級 下手段級 先手段位 先手の段級 先手の棋力',
  whiteRank: '後手段級 上手段級 後手段位 後手の段級 後手の棋力',
  blackRating: '先手レーティング 下手レーティング 先手レート senteelo blackelo',
  whiteRating: '後手レーティング 上手レーティング 後手レート goteelo whiteelo',
  event: '棋戦 event $event',
  site: '場所 site $site',
  startedAt: '開始日時 対局日時 $start_time $start',
  date: '対局日 日時 date',
  time: '持ち時間 持時間 先手持ち時間 timecontrol $time_limit $time $time+',
  byoyomi: '秒読み 秒読',
  handicap: '手合割 手合 手合い 手合割り handicap',
  variant: 'variant',
  ending: '結末 終局理由 termination',
  result: '結果 勝敗 result',
  winner: '勝者 winner',
} as const;

export type Field = keyof typeof KEYS;
export type Headers = Partial<Record<Field, string>>;

export const MAX_HEADER_LENGTH = 256;

const FIELDS = new Map(
  (Object.keys(KEYS) as Field[]).flatMap((field) => KEYS[field].split(' ').map((key) => [key, field] as const)),
);

export const fieldOf = (key: string): Field | undefined => FIELDS.get(key.trim().toLowerCase());

const ENGINE_EVENT = /^wdoor\+|floodgate|^dr\d\w*\+|^WCSC|電竜戦|コンピュータ将棋選手権/i;

type Description = Pick<Game, 'black' | 'white' | 'timeControl' | 'startedAt' | 'event' | 'site'>;

/** Who played, when and where. Refuses a record whose headers name another game than shogi. */
export function describe(headers: Headers): Description {
  const { event, site, variant } = headers;
  refuseVariantNamed(variant ?? /^(?:Casual|Rated) (.+) game$/.exec(event ?? '')?.[1] ?? '');
  const timeControl = timeControlOf(headers);
  const startedAt = parseStartTime(headers.startedAt ?? headers.date ?? '', zoneOffsetOf(site));
  return {
    black: playerOf(headers, 'black'),
    white: playerOf(headers, 'white'),
    ...(timeControl && { timeControl }),
    ...(startedAt && { startedAt }),
    ...(event && { event }),
    ...(site && { site }),
  };
}

function playerOf(headers: Headers, side: Side): Player {
  const rank = headers[`${side}Rank`];
  const rating = Number.parseFloat(fold(headers[`${side}Rating`] ?? ''));
  return {
    ...parsePlayer(headers[side] ?? '', rank),
    ...(Number.isFinite(rating) && { rating }),
    ...(ENGINE_EVENT.test(headers.event ?? '') && { isEngine: true }),
  };
}

/** The headers' verdicts and then the given ones, with any winner's name turned into a side. */
export function allVerdicts(headers: Headers, closing: readonly Verdict[]): Verdict[] {
  const { ending = '', result = '', winner } = headers;
  const verdicts: Verdict[] = [
    // 結末 is not written at anyone's turn, so 勝ち or 負け in it points at no one.
    { ending: parseVerdict(fold(ending))?.ending },
    parseVerdict(fold(result)) ?? {},
    { winnerName: winner },
    ...closing,
  ];
  return verdicts.map((verdict) =>
    verdict.winnerName ? { ...verdict, winner: sideCalled(verdict.winnerName, headers) } : verdict,
  );
}

function sideCalled(written: string, headers: Headers): Side | undefined {
  if (/^[▲△☗☖]/.test(written)) return sideNamed(written.slice(0, 1));
  const bare = (text = '') => fold(parsePlayer(text).name ?? '').replaceAll(' ', '');
  const name = bare(written);
  const exact = SIDES.filter((side) => bare(headers[side]) === name);
  if (exact.length === 1) return exact[0];
  // A summary often gives the surname alone.
  const partial = SIDES.filter((side) => bare(headers[side]).startsWith(name));
  return sideNamed(written) ?? (partial.length === 1 ? partial[0] : undefined);
}
