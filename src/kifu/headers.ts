// A record's headers: their keys, and the players, date, clock and result that they give.
import { fold } from '../shared/text.ts';
import { type Game, type Player, SIDES, type Side, type TimeControl } from '../shogi/game.ts';
import { parseVerdict, sideNamed, type Verdict } from './ending.ts';
import { refuseVariantNamed } from './refusals.ts';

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
  byoyomi: '秒読み 秒読 byoyomi',
  increment: '加算 秒加算 加算時間 フィッシャー increment',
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

const GRADE =
  '(?:女流|アマ|奨励会)?(?:[初二三四五六七八九十]段|(?:[二三]?十[一二三四五六七八九]?|[一二三四五六七八九])級|\\d{1,2} ?[段級])';
const TITLE =
  '(?:永世|名誉|女流|十[一-九]世)?(?:竜王|名人|王位|王座|棋王|王将|棋聖|叡王|女王|清麗|白玲|倉敷藤花|[二三四五六七八]冠)';
const JAPANESE_RANK = `${GRADE}|${TITLE}(?:・${TITLE})?`;
const RANK = `${JAPANESE_RANK}|\\d{1,2}[- ]?(?:dan|kyu)`;
const SHORT_RANK = '\\d{1,2}[dk]';
const RATING = '(?:R|レート|rating)?[ :]?(\\d{1,4})(?:\\.\\d+)?[?*点]?';

/** A rank or rating in brackets, or both: (1651), [三段], (2d, R1500). */
const BRACKETED = new RegExp(
  ` ?[(\\[【](?=[^)\\]】])(?:(${RANK}|${SHORT_RANK})[ ,/]{0,2})?(?:${RATING})?(?:[ ,/]{1,2}(${RANK}|${SHORT_RANK}))?[)\\]】]$`,
  'i',
);
const RATING_AFTER = / (?:R|レート):?(\d{3,4})$/;
const RANK_AFTER = new RegExp(`(?: (${RANK}|${SHORT_RANK})|(?<=..)(${JAPANESE_RANK}))$`, 'i');
const RANK_BEFORE = new RegExp(`^[(\\[]?(${RANK})[)\\]]? `, 'i');
/** A rank and then a club or school: 三段（北高校）, 三段・北高校, 2 kyu North High. */
const RANK_THEN_CLUB = new RegExp(
  `(?: (${RANK}|${SHORT_RANK})|(?<=..)(${GRADE}))(?: ?[(\\[【<〈][^()]{1,40}[)\\]】>〉]|(?: ?[,、/・@-] ?|(?<!\\d[dk]) )\\S.{0,40})$`,
  'i',
);
/** Both in one bracket: (三段・北高校), (North High, 2 kyu). */
const RANK_WITH_CLUB = new RegExp(
  ` ?[(\\[【](?:(${RANK}|${SHORT_RANK})[ ,、/・][^()]{1,40}|[^()]{1,40}?[ ,、/・](${RANK}|${SHORT_RANK}))[)\\]】]$`,
  'i',
);
/** What stood between two players on one line. */
const SEPARATOR = /(?:[,、，]|\s(?:[/／|｜;；・-]|vs\.?|ｖｓ|対))$/i;

/** lishogi's title for a program, and names that only programs go by. */
const BOT_TITLE = /^BOT /;
const ENGINE_NAME =
  /^(?:lishogi AI|AI level|Lv\.?\d+ (?:ピヨ|ひよ)|(?:YaneuraOu|Suisho|Lesserkai|Apery|dlshogi|Fairy-Stockfish|GPS ?(?:shogi|fish)|Gikou|Bonanza)(?![a-z])|やねうら王|水匠)/i;

/** Takes a name apart from the rank and rating that sites write around it, or give in a header of its own. */
export function parsePlayer(written: string, statedRank?: string): Player {
  let name = written.trim().replace(SEPARATOR, '').trim();
  const found: Omit<Player, 'name'> = statedRank ? { rank: statedRank } : {};
  /** Cuts a match off either end of the name, unless it is all that there is. */
  const extract = (pattern: RegExp): (string | undefined)[] => {
    const match = pattern.exec(fold(name));
    const rest = match && (name.slice(0, match.index) + name.slice(match.index + match[0].length)).trim();
    if (!match || !rest) return [];
    name = rest;
    return match.slice(1);
  };
  const note = (rank?: string, rating?: string) => {
    if (rank) found.rank ??= rank;
    if (rating) found.rating ??= Number(rating);
  };
  const extractBrackets = () => {
    const [rank, rating, lateRank] = extract(BRACKETED);
    note(rank ?? lateRank, rating);
  };

  if (BOT_TITLE.test(name) || ENGINE_NAME.test(fold(name))) found.isEngine = true;
  extract(BOT_TITLE);
  extractBrackets();
  note(undefined, extract(RATING_AFTER)[0]);
  // One rank at most, so that 「万年初段 3級」 keeps its name.
  if (!found.rank || (statedRank && name.endsWith(` ${statedRank}`)))
    note(extract(RANK_BEFORE)[0] ?? extract(RANK_AFTER).find(Boolean));
  if (!found.rank) note(extract(RANK_WITH_CLUB).find(Boolean) ?? extract(RANK_THEN_CLUB).find(Boolean));
  if (!found.rank || found.rating === undefined) extractBrackets();
  return { name: name === '' || name === '?' ? null : name, ...found };
}

const JAPAN_OFFSET_MINUTES = 9 * 60;

/** The zone of a site's dates, in minutes east of UTC. */
export const zoneOffsetOf = (site = ''): number => (site.includes('lishogi.org') ? 0 : JAPAN_OFFSET_MINUTES);

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const YEAR_FIRST = /(?<year>\d{4}) ?[-/.年] ?(?<month>\d\d?) ?[-/.月] ?(?<day>\d\d?)/;
const MONTH_FIRST = /(?<month>[a-z]{3})[a-z]{0,6}\.? (?<day>\d\d?),? (?<year>\d{4})/i;
const TIME = /(\d\d?)[:時](\d\d?)(?:[:分](\d\d?))?(?:\.\d+)? ?(?:(Z|UTC|GMT)|([+-]\d\d):?(\d\d))?/;

/** A record's date as an ISO 8601 instant. `offsetMinutes` is the zone of a date that names none. */
function parseStartTime(written: string, offsetMinutes: number): string | undefined {
  const text = fold(written);
  const date = YEAR_FIRST.exec(text) ?? MONTH_FIRST.exec(text);
  if (!date) return undefined;
  const { year, month = '', day } = date.groups ?? {};
  const monthIndex = /\d/.test(month) ? Number(month) - 1 : MONTHS.indexOf(month.toLowerCase());
  const local = new Date(Date.UTC(Number(year), monthIndex, Number(day)));
  if (local.getUTCMonth() !== monthIndex) return undefined;

  const clock = text.slice(date.index + date[0].length);
  const [, hour = 0, minute = 0, second = 0, utc, zoneHours, zoneMinutes] = TIME.exec(clock) ?? [];
  const half = /(PM|午後)|AM|午前/i.exec(clock);
  const hours = half ? (Number(hour) % 12) + (half[1] ? 12 : 0) : Number(hour);
  const stated = zoneHours && Number(zoneHours) * 60 + Number(`${zoneHours[0]}${zoneMinutes}`);
  const offset = typeof stated === 'number' ? stated : utc ? 0 : offsetMinutes;
  local.setUTCHours(hours, Number(minute) - offset, Number(second));
  return local.toISOString();
}

const control = (mainSeconds = 0, byoyomiSeconds = 0, incrementSeconds = 0): TimeControl => ({
  mainSeconds,
  byoyomiSeconds,
  incrementSeconds,
});

const DURATION =
  /(?:\d{1,5}(?:\.\d{1,3})? ?(?:時間|分|秒|h(?:ours?|rs?)?|m(?:in(?:ute)?s?)?(?!ove)|s(?:ec(?:ond)?s?)?)){1,3}/gi;
const ADDS = /加算|追加|増加|加え|増え|プラス|フィッシャー|fischer|inc|add|bonus/i;

/** 十五分 → 15分 */
const withDigits = (text: string): string =>
  text.replace(
    /(?=[一二三四五六七八九十])([一二三四五六七八九]?十)?([一二三四五六七八九])?(?=時間|分|秒)/g,
    (_, tens = '', units = '') => {
      const digit = (numeral: string) => '一二三四五六七八九'.indexOf(numeral[0] ?? '〇') + 1;
      return String((tens ? digit(tens) || 1 : 0) * 10 + digit(units));
    },
  );

function secondsOf(duration: string): number {
  const parts = [...duration.matchAll(/([\d.]+) ?(.)/g)];
  const unitOf = (unit = '') => (/[時h]/i.test(unit) ? 3600 : /[分m]/i.test(unit) ? 60 : 1);
  return parts.reduce((sum, [, count, unit]) => sum + Number(count) * unitOf(unit), 0);
}

/** Reads 持ち時間 or CSA's $TIME and $TIME_LIMIT. A lone 「+30秒」 is taken for byoyomi, as it is on most sites. */
function parseTimeControl(written: string): TimeControl | undefined {
  const text = withDigits(fold(written)).replace(/考慮時間[^)]*/, '');
  const [, hours, minutes, extra = 0] = /^(\d+):(\d+)(?:\+(\d+))?$/.exec(text) ?? [];
  if (hours) return control(Number(hours) * 3600 + Number(minutes) * 60, Number(extra));
  if (/^\d+(?:\.\d+)?(?:\+\d+(?:\.\d+)?){2}$/.test(text)) return control(...text.split('+').map(Number));

  // 10+5 and 10|30 are in minutes, as on lishogi; PGN's 600+5 is in seconds.
  const [, base, sign, perMove] = /^(\d{1,5}) ?([+|]) ?(\d{1,3})$/.exec(text) ?? [];
  const main = Number(base) * (Number(base) < 120 ? 60 : 1);
  if (base) return sign === '+' ? control(main, 0, Number(perMove)) : control(main, Number(perMove));

  // 15分30秒 is 15 minutes and then 30 seconds a move, unless it is sudden death or more follows.
  const found = text.match(DURATION) ?? [];
  const isOneSpan = found.length > 1 || /切れ負け|sudden/i.test(text);
  const durations = isOneSpan ? found : found.flatMap((each) => each.split(/(?<=[^\d. ])(?=[\d.]+ ?[秒s])/i));
  if (/^(?:秒読み|byoyomi)/i.test(text) && durations.length === 2) durations.reverse();
  const [first, second, third] = durations.map(secondsOf);
  if (first === undefined) return undefined;
  // lishogi writes the increment before the byoyomi.
  if (third !== undefined) return control(first, third, second);
  const adds = ADDS.test(text);
  if (second !== undefined) return adds ? control(first, 0, second) : control(first, second);
  const isPerMove =
    /[1一]手|秒読み|秒将棋|byoyomi|(?:per|a|\/) ?move/i.test(text) ||
    (/^\d+秒$/.test(durations[0] ?? '') && first <= 60 && !/切れ/.test(text));
  if (adds && first <= 60) return control(0, 0, first);
  return isPerMove ? control(0, first) : control(first);
}

/** Floodgate and Shogi Wars give the clock only in the event's name. */
function eventTimeControl(event: string): TimeControl | undefined {
  const [, main, extra, fischer] = /^[^+]+\+[^+]*-(\d+)-(\d+)(F?)\+/.exec(event) ?? [];
  if (main) return fischer ? control(Number(main), 0, Number(extra)) : control(Number(main), Number(extra));
  return event.startsWith('将棋ウォーズ') ? parseTimeControl(event) : undefined;
}

function timeControlOf(headers: Headers): TimeControl | undefined {
  const main = parseTimeControl(headers.time ?? '') ?? eventTimeControl(headers.event ?? '');
  const secondsIn = (written = '') =>
    Number(fold(written)) || secondsOf(withDigits(fold(written)).match(DURATION)?.[0] ?? '');
  const [byoyomiSeconds, incrementSeconds] = [secondsIn(headers.byoyomi), secondsIn(headers.increment)];
  if (!byoyomiSeconds && !incrementSeconds) return main;
  return {
    ...(main ?? control()),
    ...(byoyomiSeconds && { byoyomiSeconds }),
    ...(incrementSeconds && { incrementSeconds }),
  };
}

const ENGINE_EVENT = /^wdoor\+|floodgate|^dr\d\w*\+|^WCSC|電竜戦|コンピュータ将棋選手権/i;

type GameDetails = Pick<Game, 'black' | 'white' | 'timeControl' | 'startedAt' | 'event' | 'site'>;

/** Who played, when and where. Refuses a record whose headers name another game than shogi. */
export function gameDetails(headers: Headers): GameDetails {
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
    // 結末 is not tied to a turn, so a bare 勝ち or 負け in it names no winner.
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
