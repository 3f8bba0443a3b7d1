// What a member types during a match.
import { type ParsedMove, parseMove } from '../kifu/typed-move.ts';
import { type Match, positionOf } from './match.ts';

/** The words for each thing that is not a move. The first two are the ones shown, in English and in Japanese. */
export const WORDS = {
  resign: ['resign', '投了', 'とうりょう', '負けました', 'まけました', '参りました'],
  hint: ['hint', 'ヒント', 'ひんと'],
  council: ['council', '合議', 'ごうぎ'],
  explain: ['explain', '形勢', 'けいせい', '形勢判断'],
  'take-back': ['undo', '待った', 'まった', 'takeback', 'take back', 'take-back'],
  declare: ['declare', '宣言', '入玉宣言', 'win'],
  board: ['board', '盤面'],
} as const;

export type Word = keyof typeof WORDS;
export type Request = ParsedMove | { kind: Word };

const ALL_WORDS = Object.keys(WORDS) as Word[];

const plain = (text: string): string =>
  text
    .normalize('NFKC')
    .trim()
    .toLowerCase()
    .replace(/[.!。]$/, '');

export function readRequest(match: Match, text: string): Request {
  const typed = plain(text);
  const kind = ALL_WORDS.find((word) => WORDS[word].some((each) => each === typed));
  return kind ? { kind } : parseMove(positionOf(match), text, match.moves.at(-1)?.usi);
}

/** The words that `text` begins. One letter is more likely a piece. */
export function completeWord(text: string): Word[] {
  const typed = plain(text);
  if (/^[a-z]?$/.test(typed)) return [];
  return ALL_WORDS.filter((word) => WORDS[word].some((each) => each.startsWith(typed)));
}
