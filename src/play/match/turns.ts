import { type ParsedMove, parseMove } from '../../kifu/moves.ts';
import { TEXT } from '../../locales/index.ts';
import { Refusal } from '../../shared/refusal.ts';
import { shorten } from '../../shared/text.ts';
import { opponentOf } from '../../shogi/game.ts';
import { canDeclare } from '../../shogi/rules.ts';
import type { Searcher, Ticket } from '../../usi/search.ts';
import type { Vote } from '../opponents/council-votes.ts';
import { OPPONENTS, type OpponentId } from '../opponents/index.ts';
import type { ExtraEngines, Reply } from '../opponents/opponent.ts';
import { legalMovesAt } from './choices.ts';
import {
  endMatch,
  hasMemberMoved,
  loseMatch,
  type Match,
  owesReply,
  playMove,
  positionOf,
  secondsAllowed,
  sfenOf,
  takeBack,
} from './match.ts';

const QUOTED_LENGTH = 24;

export function badMove(text: string, move: Extract<ParsedMove, { kind: 'illegal' | 'unreadable' }>): Refusal {
  const quoted = shorten(text.trim(), QUOTED_LENGTH);
  if (move.kind === 'unreadable') {
    return new Refusal('unreadable-move', TEXT.match.unreadableMove(quoted));
  }
  return new Refusal('illegal-move', TEXT.match.illegalMove(quoted, move.explanation));
}

export const stillThinking = () => new Refusal('not-your-turn', TEXT.match.stillThinking);

const nothingToTakeBack = () => new Refusal('nothing-to-take-back', TEXT.match.nothingToTakeBack);

const cannotDeclare = () => new Refusal('cannot-declare', TEXT.match.cannotDeclare);

const cannotExplain = () => new Refusal('cannot-explain', TEXT.match.cannotExplain);

export const noMatch = () => new Refusal('no-match', TEXT.match.none);

export const outOfDate = () => new Refusal('out-of-date', TEXT.match.outOfDate);

export const alreadyPlaying = () => new Refusal('already-playing', TEXT.match.alreadyPlaying);

export const reportsOwed = () => new Refusal('reports-owed', TEXT.match.reportsOwed);

export const tooManyMatches = () => new Refusal('too-many-matches', TEXT.match.tooMany);

// What a member types during a match.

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

// The member's turn and the bot's, wherever the match is played.

export type Action = { kind: 'move'; usi: string } | { kind: Word };

export interface Engines {
  searcher: Searcher;
  ticket: Ticket;
  extraEngines?: ExtraEngines;
}

const lineOf = ({ initialSfen, moves }: Match) => ({ initialSfen, moves: moves.map(({ usi }) => usi) });

/** Refuses what the member may not do now. It is quick, and changes nothing. */
export function checkAction(match: Match, action: Action): void {
  if (match.outcome) throw outOfDate();
  if (action.kind === 'resign' || action.kind === 'board') return;
  if (owesReply(match)) throw stillThinking();
  if (action.kind === 'move' && !legalMovesAt(sfenOf(match)).includes(action.usi)) throw outOfDate();
  if (action.kind === 'take-back' && !hasMemberMoved(match)) throw nothingToTakeBack();
  if (action.kind === 'declare' && !canDeclare(positionOf(match))) throw cannotDeclare();
  if (action.kind === 'explain' && match.terms.opponent !== 'classic') throw cannotExplain();
}

function ask(opponent: OpponentId, match: Match, book: boolean, engines: Engines): Promise<Reply> {
  const { searcher, ticket, extraEngines } = engines;
  return OPPONENTS[opponent].reply({ ...lineOf(match), seed: match.seed, book }, searcher, ticket, extraEngines);
}

const withHint = <M extends Match>(match: M, hint: string | null, hintVote?: Vote): M => ({
  ...match,
  hint,
  notes: { ...match.notes, hintVote },
  isAssisted: true,
});

async function hintFor(match: Match, { searcher, ticket }: Engines): Promise<string | null> {
  if (canDeclare(positionOf(match))) return 'win';
  const { bestMove, lines } = await searcher.search({ ...lineOf(match), limit: searcher.engine.deep }, ticket);
  // An engine may resign a lost position, where the member still has to move.
  const legal = legalMovesAt(sfenOf(match));
  return [bestMove, lines[0]?.pv[0], ...legal].find((usi) => usi && legal.includes(usi)) ?? null;
}

/** The match after the member acts, `seconds` into their turn. */
export async function act<M extends Match>(match: M, action: Action, seconds: number, engines: Engines): Promise<M> {
  checkAction(match, action);
  if (seconds > secondsAllowed(match)) return loseMatch(match, 'time');
  switch (action.kind) {
    case 'move':
      return playMove(match, action.usi, hasMemberMoved(match) ? seconds : 0);
    case 'hint':
      return withHint(match, await hintFor(match, engines));
    case 'council': {
      const { move, vote } = await ask('council', match, false, engines);
      return withHint(match, move, vote);
    }
    case 'explain':
      return { ...match, notes: { ...match.notes, isExplained: true } };
    case 'take-back':
      return takeBack(match);
    case 'declare':
      return endMatch(match, 'declaration', match.terms.side);
    case 'resign':
      return loseMatch(match, 'resignation');
    case 'board':
      return match;
  }
}

/** The match after the reply that the bot owes. */
export async function reply<M extends Match>(match: M, engines: Engines): Promise<M> {
  const { terms } = match;
  const started = performance.now();
  const { move, vote } = await ask(terms.opponent, match, terms.book, engines);
  if (move === 'win') return endMatch(match, 'declaration', opponentOf(terms.side));
  const next = playMove(match, move, Math.floor((performance.now() - started) / 1000));
  return vote ? { ...next, notes: { replyVote: vote } } : next;
}
