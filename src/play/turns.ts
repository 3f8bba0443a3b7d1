// The member's turn and the bot's, wherever the match is played.
import { opponentOf } from '../kifu/game.ts';
import { canDeclare } from '../usi/rules.ts';
import type { Searcher, Ticket } from '../usi/search.ts';
import { legalMovesAt } from './choices.ts';
import type { Vote } from './council/votes.ts';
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
import { OPPONENTS, type OpponentId } from './opponents/catalogue.ts';
import type { Lineup, Reply } from './opponents/opponent.ts';
import { cannotDeclare, cannotExplain, nothingToTakeBack, outOfDate, stillThinking } from './refusals.ts';
import type { Word } from './request.ts';

export type Action = { kind: 'move'; usi: string } | { kind: Word };

export interface Engines {
  searcher: Searcher;
  ticket: Ticket;
  lineup?: Lineup;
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
  const { searcher, ticket, lineup } = engines;
  return OPPONENTS[opponent].reply({ ...lineOf(match), seed: match.seed, book }, searcher, ticket, lineup);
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
