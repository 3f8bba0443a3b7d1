// How a game ended: the phrases that records use for it, and the result that follows from them and the board.
import { Color, type ImmutablePosition, isPromotableRank, reverseColor, Square } from 'tsshogi';
import { type Ending, type Game, opponentOf, SIDES, type Side } from '../shogi/game.ts';
import { isCheckmate } from '../shogi/rules.ts';

/** What one phrase of a record says about how the game ended. A record may hold several. */
export interface Verdict {
  ending?: Ending;
  /** `to-move` is whoever has the turn in the final position, and `moved-last` the other player. */
  winner?: Side | 'to-move' | 'moved-last';
  winnerName?: string;
  /** The length of the game, from 「まで77手で」. */
  plies?: number;
}

/** The first to match wins, so 連続王手の千日手 is no draw and 打ち歩詰め no mate. */
const REASONS: readonly (readonly [Ending, string])[] = [
  ['perpetual-check', '連続王手|王手千日手|perpetual[ _]?check|oute_sennichi(?:te)?'],
  [
    'illegal-move',
    '反則手?|二歩|打ち?歩詰め?|王手放置|禁じ?手|illegal(?:[ _]?(?:move|action|kachi))?|foul|nifu|uchifuzume|oute_kaihimore',
  ],
  ['disconnection', '(?:接続|回線|通信)(?:切れ|切?断)|切断|disconnect(?:ed|ion|s)?|abnormal|left the game'],
  ['time', '時間切れ?|切れ|タイム(?:アップ|アウト)|time[-_ ]?(?:up|out|forfeit)|(?:ran )?out ?of ?time|on time'],
  ['resignation', '投了|resign(?:s|ed|ation)?|toryo'],
  [
    'interrupted',
    '中断|中止|封じ手|指し?掛け|不詰み?|chudan|fuzumi|matta|abort(?:ed)?|interrupt(?:ed)?|suspended|break',
  ],
  ['mate', '詰み?|(?:check|stale)?mated?|tsumi'],
  ['repetition', '千日手|sennichite|repetition|rep_draw'],
  ['move-limit', '最大手数|手数制限|手数上限|max[_ ]?moves|move limit'],
  ['try', 'トライ(?:ルール)?|try[ _]?rule'],
  ['declaration', '入玉|宣言|kachi|declaration|entering[ _]?king'],
  ['impasse', '持将棋|jishogi|impasse'],
  ['forfeit', '不戦|forfeit(?:s|ed)?'],
  ['draw', '引き?分け?|hikiwake|drawn?|1/2-1/2|½-½'],
];
const REASON_PATTERNS = REASONS.map(([ending, source]) => [ending, new RegExp(source, 'i')] as const);

const SIDE = '[先後上下]手番?|[▲△▼▽☗☖]|sente|gote|shitate|uwate|black|white';
const WINS = '勝(?:ち|利)?|wins?|won|victorious';
const LOSES = '負け?|敗(?:北|け)?|loses?|lost';
const FILLER = 'ここで|以下|により|による|にて|終局|成立|です|でした|しました|[のがはで]|by|is|an?|game|[ _,、:()-]';

const VOCABULARY = [...REASONS.map(([, source]) => source), SIDE, WINS, LOSES, FILLER].join('|');
const WORD = new RegExp(VOCABULARY, 'iy');
const SIDE_WORDS = new RegExp(SIDE, 'gi');
const RESULT = new RegExp(`(${WINS})|${LOSES}`, 'i');
const SUMMARY = /^(?:まで|迄|以上)?[、, ]{0,2}(\d{1,4}) ?手(?!目)(?:まで|で|にて)?[、, ]{0,2}|^(?:まで|迄)[、, ]{0,2}/;
const MAX_PHRASE_LENGTH = 120;

export function sideNamed(word: string): Side | undefined {
  if (/^(?:[先下]手番?|[▲▼☗]|sente|shitate|black)$/i.test(word)) return 'black';
  return /^(?:[後上]手番?|[△▽☖]|gote|uwate|white)$/i.test(word) ? 'white' : undefined;
}

/** The ending that folded text opens with, such as 投了, "White wins on time" or 「まで77手で先手の勝ち」. */
export function parseVerdict(folded: string): Verdict | undefined {
  const text = folded.slice(0, MAX_PHRASE_LENGTH).trim();
  if (/^(?:1-0|0-1)(?![\d-])/.test(text))
    return { ...parseVerdict(text.slice(3)), winner: text[0] === '1' ? 'black' : 'white' };
  // USI's word for a declaration
  if (text === 'win') return { ending: 'declaration' };

  const summary = SUMMARY.exec(text);
  if (!summary) return interpret(leadingPhrase(text));
  const rest = text.slice(summary[0].length);
  const verdict = interpret(leadingPhrase(rest)) ?? winnerByName(rest);
  if (summary[1] === undefined) return verdict;
  return verdict || /^(?:まで|迄)/.test(text) ? { ...verdict, plies: Number(summary[1]) } : undefined;
}

/** The known words that open the text, provided that they stand apart: 「詰みを逃した」 and "mate in 3?" are not endings. */
function leadingPhrase(text: string): string {
  let phrase = '';
  for (WORD.lastIndex = 0; WORD.test(text); ) {
    const end = WORD.lastIndex;
    const [head, tail] = [text.slice(0, end), text.slice(end)];
    const endsSentence = /^(?:$| ?[^\p{L}\p{N} ?'_-])/u.test(tail);
    if (endsSentence || (tail.startsWith(' ') && /(?:[^ -~]|resign(?:s|ed)?)$/i.test(head))) phrase = head;
  }
  return phrase;
}

function winnerByName(text: string): Verdict | undefined {
  const [, before = '', winnerName, after = ''] =
    /^(.*(?:により|で))?(.+?)の?((?:反則|入玉|時間切れ)?)勝ち/.exec(text) ?? [];
  return winnerName ? { ending: interpret(before + after)?.ending, winnerName: winnerName.trim() } : undefined;
}

function interpret(phrase: string): Verdict | undefined {
  const ending = REASON_PATTERNS.find(([, pattern]) => pattern.test(phrase))?.[0];
  const result = RESULT.exec(phrase);
  const subject = sideNamed(phrase.slice(0, result?.index).match(SIDE_WORDS)?.at(-1) ?? '');
  if (result && subject) return { ending, winner: result[1] ? subject : opponentOf(subject) };
  if (!ending) return undefined;
  // Programs disagree on whose turn these are written at, so the winner is taken from the board.
  if (ending === 'declaration' || ending === 'try' || ending === 'mate') return { ending };
  if (result) return { ending, winner: result[1] ? 'to-move' : 'moved-last' };
  const isFault = ['resignation', 'time', 'disconnection', 'illegal-move', 'forfeit'].includes(ending);
  return subject && isFault ? { ending, winner: opponentOf(subject) } : { ending };
}

/** The ending for a CSA `%` line or a JKF `special`, such as TORYO or +ILLEGAL_ACTION. */
export function csaVerdict(code: string): Verdict {
  if (code === 'ILLEGAL_MOVE') return { ending: 'illegal-move', winner: 'moved-last' };
  if (code === 'TRY') return { ending: 'try' };
  if (code === 'ERROR') return { ending: 'interrupted' };
  return parseVerdict(code.replace(/^\+/, '▲').replace(/^-/, '△')) ?? {};
}

type Outcome = Pick<Game, 'winner' | 'ending'>;

/** The winner that a record names outright, which overrides any inferred from whose turn it is. */
export function namedWinner(verdicts: readonly Verdict[]): Side | undefined {
  return verdicts.map(({ winner }) => SIDES.find((side) => side === winner)).find(Boolean);
}

/** The result, from the record's verdicts (most trusted first) and from what the board shows. */
export function outcomeOf(verdicts: readonly Verdict[], positions: readonly ImmutablePosition[]): Outcome {
  const final = positions.at(-1);
  if (!final) return { winner: null, ending: null };
  const named = namedWinner(verdicts);
  const shown = boardOutcome(final, positions);
  const stated = verdicts.find(({ ending }) => ending && ending !== 'interrupted')?.ending;

  // Programs write perpetual check as a plain repetition or foul. Only an explicit draw overrides the board.
  const isPerpetual =
    shown?.ending === 'perpetual-check' &&
    /repetition|illegal-move|perpetual/.test(stated ?? '') &&
    !verdicts.some(({ ending }) => ending === 'draw');
  if (shown && (!stated || isPerpetual) && (!named || named === shown.winner)) return shown;

  const ending = stated ?? unstatedEnding(verdicts, named);
  const relative = verdicts.find(({ winner }) => winner === 'to-move' || winner === 'moved-last')?.winner;
  const byTurn = relative && (relative === 'to-move' ? final.color : opponentOf(final.color));
  return { winner: named ?? byTurn ?? usualWinner(ending, final), ending };
}

function unstatedEnding(verdicts: readonly Verdict[], named: Side | undefined): Ending | null {
  // Shogi Wars games that were lost by disconnection come as 中断 with a winner.
  if (verdicts.some(({ ending }) => ending === 'interrupted')) return named ? 'disconnection' : 'interrupted';
  // 「まで77手で先手の勝ち」 is how KI2 writes a resignation.
  const hasSummary = verdicts.some(({ plies, winner, winnerName }) => plies !== undefined && (winner || winnerName));
  return hasSummary ? 'resignation' : null;
}

const LOST_ON_OWN_TURN: readonly Ending[] = ['resignation', 'mate', 'time', 'disconnection', 'forfeit'];

function usualWinner(ending: Ending | null, final: ImmutablePosition): Side | null {
  const toMove = final.color;
  const movedLast = reverseColor(toMove);
  if (ending && LOST_ON_OWN_TURN.includes(ending)) return movedLast;
  if (ending === 'illegal-move') return toMove;
  if (ending === 'perpetual-check') return final.checked ? toMove : movedLast;
  if (ending === 'try') return isOnTrySquare(final, toMove) ? toMove : movedLast;
  if (ending === 'declaration') return hasEntered(final, movedLast) && !hasEntered(final, toMove) ? movedLast : toMove;
  return null;
}

function hasEntered(position: ImmutablePosition, color: Color): boolean {
  const king = position.board.findKing(color);
  return king !== undefined && isPromotableRank(color, king.rank);
}

function isOnTrySquare(position: ImmutablePosition, color: Color): boolean {
  return new Square(5, color === Color.BLACK ? 1 : 9).equals(position.board.findKing(color));
}

const REPETITIONS = 4;

function boardOutcome(final: ImmutablePosition, positions: readonly ImmutablePosition[]): Outcome | undefined {
  if (isCheckmate(final)) return { winner: opponentOf(final.color), ending: 'mate' };
  const { sfen } = final;
  const first = positions.flatMap((position, ply) => (position.sfen === sfen ? [ply] : [])).at(-REPETITIONS);
  if (first === undefined) return undefined;
  const cycle = positions.slice(first);
  const inCheck = SIDES.find((side) => cycle.every((position) => position.color !== side || position.checked));
  return inCheck ? { winner: inCheck, ending: 'perpetual-check' } : { winner: null, ending: 'repetition' };
}
