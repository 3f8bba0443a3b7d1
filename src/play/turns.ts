// The member's turn and the bot's, wherever the match is played.
import { opponentOf } from '../kifu/game.ts';
import { canDeclare } from '../usi/rules.ts';
import type { Searcher, Ticket } from '../usi/search.ts';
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
import { OPPONENTS } from './opponents/catalogue.ts';
import { cannotDeclare, nothingToTakeBack, outOfDate, stillThinking } from './refusals.ts';
import type { Word } from './request.ts';

export type Action = { kind: 'move'; usi: string } | { kind: Word };

export interface Engines {
  searcher: Searcher;
  ticket: Ticket;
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
}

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
      return { ...match, hint: await hintFor(match, engines), isAssisted: true };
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
export async function reply<M extends Match>(match: M, { searcher, ticket }: Engines): Promise<M> {
  const { seed, terms } = match;
  const started = performance.now();
  const { move } = await OPPONENTS[terms.opponent].reply(
    { ...lineOf(match), seed, book: terms.book },
    searcher,
    ticket,
  );
  if (move === 'win') return endMatch(match, 'declaration', opponentOf(terms.side));
  return playMove(match, move, Math.floor((performance.now() - started) / 1000));
}
