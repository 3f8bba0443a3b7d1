// What a member types during a match.
import { type ParsedMove, parseMove } from '../kifu/typed-move.ts';
import { TEXT } from '../language.ts';
import { type Match, positionOf } from './match.ts';

/** What a member can type besides the word in each catalogue. */
const SYNONYMS = {
  resign: ['とうりょう', '負けました', 'まけました', '参りました'],
  hint: ['ひんと'],
  council: ['ごうぎ'],
  explain: ['けいせい', '形勢判断'],
  'take-back': ['まった', 'takeback', 'take back', 'take-back'],
  declare: ['入玉宣言', 'win'],
  board: [],
};

export type Word = keyof typeof SYNONYMS;
export type Request = ParsedMove | { kind: Word };

const ALL_WORDS = Object.keys(SYNONYMS) as Word[];
const spellingsOf = (word: Word): string[] => [...Object.values(TEXT.words[word]), ...SYNONYMS[word]];

const plain = (text: string): string =>
  text
    .normalize('NFKC')
    .trim()
    .toLowerCase()
    .replace(/[.!。]$/, '');

export function readRequest(match: Match, text: string): Request {
  const typed = plain(text);
  const kind = ALL_WORDS.find((word) => spellingsOf(word).includes(typed));
  return kind ? { kind } : parseMove(positionOf(match), text, match.moves.at(-1)?.usi);
}

/** The words that `text` begins. One letter is more likely a piece. */
export function completeWord(text: string): Word[] {
  const typed = plain(text);
  if (/^[a-z]?$/.test(typed)) return [];
  return ALL_WORDS.filter((word) => spellingsOf(word).some((each) => each.startsWith(typed)));
}
