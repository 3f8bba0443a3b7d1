import { fold } from './characters.ts';
import type { Player } from './game.ts';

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

/** lishogi's title for a program, and names that only programs go by. */
const BOT_TITLE = /^BOT /;
const ENGINE_NAME =
  /^(?:lishogi AI|AI level|Lv\.?\d+ (?:ピヨ|ひよ)|(?:YaneuraOu|Suisho|Lesserkai|Apery|dlshogi|Fairy-Stockfish|GPS ?(?:shogi|fish)|Gikou|Bonanza)(?![a-z])|やねうら王|水匠)/i;

/** Takes a name apart from the rank and rating that sites write around it, or give in a header of its own. */
export function parsePlayer(written: string, statedRank?: string): Player {
  let name = written.replace(/[,、]$/, '').trim();
  const found: Omit<Player, 'name'> = statedRank ? { rank: statedRank } : {};
  /** Cuts a match off either end of the name, unless it is all that there is. */
  const take = (pattern: RegExp): (string | undefined)[] => {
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
  const takeBrackets = () => {
    const [rank, rating, lateRank] = take(BRACKETED);
    note(rank ?? lateRank, rating);
  };

  if (BOT_TITLE.test(name) || ENGINE_NAME.test(fold(name))) found.isEngine = true;
  take(BOT_TITLE);
  takeBrackets();
  note(undefined, take(RATING_AFTER)[0]);
  // One rank at most, so that 「万年初段 3級」 keeps its name.
  if (!found.rank || (statedRank && name.endsWith(` ${statedRank}`)))
    note(take(RANK_BEFORE)[0] ?? take(RANK_AFTER).find(Boolean));
  if (!found.rank || found.rating === undefined) takeBrackets();
  return { name: name === '' || name === '?' ? null : name, ...found };
}
