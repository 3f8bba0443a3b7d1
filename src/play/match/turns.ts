// A turn of a match: reading what a member typed, checking and applying their action, and an engine's reply.
import { type ParsedMove, parseMove } from '../../kifu/moves.ts';
import { TEXT } from '../../locales/index.ts';
import { Refusal } from '../../shared/refusal.ts';
import { shorten } from '../../shared/text.ts';
import { opponentOf, type Side } from '../../shogi/game.ts';
import { canDeclare, DECLARATION } from '../../shogi/rules.ts';
import type { Searcher, Ticket } from '../../usi/search.ts';
import type { Vote } from '../opponents/council-votes.ts';
import { type OpponentId, opponentFor } from '../opponents/index.ts';
import type { ExtraEngines } from '../opponents/opponent.ts';
import { legalMovesAt } from './choices.ts';
import {
  endMatch,
  loseOnTime,
  type Match,
  markAssisted,
  movesOf,
  playMove,
  positionOf,
  secondsAllowed,
  sfenOf,
  takeBack,
  turnOf,
} from './match.ts';

const QUOTED_LENGTH = 24;

export function badMove(text: string, move: Extract<ParsedMove, { kind: 'illegal' | 'unreadable' }>): Refusal {
  const quoted = shorten(text.trim(), QUOTED_LENGTH);
  if (move.kind === 'unreadable') return new Refusal('unreadable-move', TEXT.match.unreadableMove(quoted));
  return new Refusal('illegal-move', TEXT.match.illegalMove(quoted, move.explanation));
}

export const noMatch = () => new Refusal('no-match', TEXT.match.none);
export const outOfDate = () => new Refusal('out-of-date', TEXT.match.outOfDate);
export const reportsOwed = () => new Refusal('reports-owed', TEXT.match.reportsOwed);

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

type Word = keyof typeof SYNONYMS;

const ALL_WORDS = Object.keys(SYNONYMS) as Word[];
const spellingsOf = (word: Word): string[] => [...Object.values(TEXT.words[word]), ...SYNONYMS[word]];

const normalize = (text: string): string =>
  text
    .normalize('NFKC')
    .trim()
    .toLowerCase()
    .replace(/[.!。]$/, '');

export function readRequest(match: Match, text: string): ParsedMove | { kind: Word } {
  const typed = normalize(text);
  const kind = ALL_WORDS.find((word) => spellingsOf(word).includes(typed));
  return kind ? { kind } : parseMove(positionOf(match), text, match.moves.at(-1)?.usi);
}

/** The words that start with `text`. A single letter is more likely to mean a piece, so it matches none. */
export function completeWord(text: string): Word[] {
  const typed = normalize(text);
  if (/^[a-z]?$/.test(typed)) return [];
  return ALL_WORDS.filter((word) => spellingsOf(word).some((each) => each.startsWith(typed)));
}

export type Action = { kind: 'move'; usi: string } | { kind: Word };

export interface Engines {
  searcher: Searcher;
  ticket: Ticket;
  extraEngines?: ExtraEngines;
}

export const lineOf = ({ initialSfen, moves }: Match) => ({ initialSfen, moves: moves.map(({ usi }) => usi) });

export function checkTurn(match: Match, side: Side): void {
  if (turnOf(match) === side) return;
  const isEngine = match[opponentOf(side)].kind === 'engine';
  throw new Refusal('not-your-turn', isEngine ? TEXT.match.stillThinking : TEXT.match.notYourTurn);
}

/** Throws if the member who plays `side` may not do this now. */
export function checkAction(match: Match, side: Side, action: Action): void {
  const { kind } = action;
  const other = match[opponentOf(side)];
  if (match.outcome) throw outOfDate();
  if (kind === 'resign' || kind === 'board') return;
  checkTurn(match, side);
  if (kind === 'move') {
    if (!legalMovesAt(sfenOf(match)).includes(action.usi)) throw outOfDate();
  } else if (kind === 'declare') {
    if (!canDeclare(positionOf(match))) throw new Refusal('cannot-declare', TEXT.match.cannotDeclare);
  } else if (other.kind === 'member') {
    throw new Refusal('no-help', TEXT.challenge.noHelp);
  } else if (kind === 'take-back' && movesOf(match, side).length === 0) {
    throw new Refusal('nothing-to-take-back', TEXT.match.nothingToTakeBack);
  } else if (kind === 'explain' && other.opponent !== 'classic') {
    throw new Refusal('cannot-explain', TEXT.match.cannotExplain);
  }
}

const ask = (opponent: OpponentId, match: Match, book: boolean, { searcher, ticket, extraEngines }: Engines) =>
  opponentFor(opponent).reply(
    { ...lineOf(match), seed: match.seed, book, memberRank: match.memberRank },
    searcher,
    ticket,
    extraEngines,
  );

const withHint = <M extends Match>(match: M, hint: string | null, hintVote?: Vote): M => ({
  ...markAssisted(match, turnOf(match)),
  hint,
  notes: { ...match.notes, hintVote },
});

async function hintFor(match: Match, { searcher, ticket }: Engines): Promise<string | null> {
  if (canDeclare(positionOf(match))) return DECLARATION;
  const { bestMove, lines } = await searcher.search({ ...lineOf(match), limit: searcher.engine.deep }, ticket);
  // An engine may resign a lost position, where the member still has to move.
  const legal = legalMovesAt(sfenOf(match));
  return [bestMove, lines[0]?.pv[0], ...legal].find((usi) => usi && legal.includes(usi)) ?? null;
}

/** An action, the side that takes it, and how long the side to move has spent on this turn. */
type TimedAction = Action & { side: Side; seconds: number };

/** Applies an allowed action that needs no engine. */
export function applyAction<M extends Match>(match: M, action: TimedAction): M {
  const { side, seconds } = action;
  switch (action.kind) {
    case 'move':
      return playMove(match, action.usi, movesOf(match, side).length > 0 ? seconds : 0);
    case 'explain':
      return { ...match, notes: { ...match.notes, isExplained: true } };
    case 'take-back':
      return takeBack(match, side);
    case 'declare':
      return endMatch(match, 'declaration', side);
    case 'resign':
      return endMatch(match, 'resignation', opponentOf(side));
    default:
      return match;
  }
}

export async function act<M extends Match>(match: M, action: TimedAction, engines: Engines): Promise<M> {
  checkAction(match, action.side, action);
  if (action.seconds > secondsAllowed(match)) return loseOnTime(match);
  if (action.kind === 'hint') return withHint(match, await hintFor(match, engines));
  if (action.kind !== 'council') return applyAction(match, action);
  const { move, vote } = await ask('council', match, false, engines);
  return withHint(match, move, vote);
}

/** Plays the move of the engine whose turn it is. */
export async function reply<M extends Match>(match: M, engines: Engines): Promise<M> {
  const party = match[turnOf(match)];
  if (party.kind !== 'engine') throw new TypeError('A member is to move');
  const started = performance.now();
  const { move, vote } = await ask(party.opponent, match, party.book, engines);
  const seconds = Math.floor((performance.now() - started) / 1000);
  if (seconds > secondsAllowed(match)) return loseOnTime(match);
  if (move === DECLARATION) return endMatch(match, 'declaration', turnOf(match));
  const next = playMove(match, move, seconds);
  return vote ? { ...next, notes: { replyVote: vote } } : next;
}
