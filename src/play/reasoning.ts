// What the council and the classic say of their thinking, for Discord and the terminal alike.
import { sum } from 'simple-statistics';
import { Board } from '../engine/board.ts';
import { explain, FACTORS, featuresFor } from '../engine/classic.ts';
import type { Side } from '../kifu/game.ts';
import type { Language, Localized } from '../language.ts';
import { TEXT } from '../language.ts';
import type { Vote } from './council/votes.ts';

const MOVES_SHOWN = 4;

/** `write` names a move in the position that was voted on. */
export function describeVote(vote: Vote, language: Language, write: (usi: string) => string): string {
  const { rule, voters, counts, absent } = vote;
  const votesOf = (some: Vote['counts']) => sum(some.map(({ votes }) => votes));
  const [total, others] = [votesOf(counts), votesOf(counts.slice(MOVES_SHOWN))];
  const shown = counts.slice(0, MOVES_SHOWN).map(({ usi, votes }) => ({ move: write(usi), votes }));
  const parts = [...shown, ...(others ? [{ move: TEXT.council.others[language], votes: others }] : [])];
  const tally = parts.map(({ move, votes }) => TEXT.council.votes(move, votes)[language]);
  const who = voters === 'members' ? TEXT.council.members(total) : TEXT.council.groups(total);
  const how = TEXT.council.rules[rule];
  return TEXT.council.vote(how, who, tally, absent)[language];
}

/** A lead of less than half a pawn is none. */
const LEVEL = 50;

const signed = (points: number): string => `${points > 0 ? '+' : points < 0 ? '−' : '±'}${Math.abs(points)}`;

function verdict(total: number, decisive: Localized): Localized {
  if (Math.abs(total) < LEVEL) return TEXT.classic.level;
  const isMemberAhead = total > 0;
  return TEXT.classic.ahead(isMemberAhead, decisive);
}

let board: Board | undefined;

/** The classic evaluation of a position for the member, who plays `side`: a verdict, then the largest factor first. */
export function describeFactors(sfen: string, side: Side, language: Language): string[] {
  board ??= new Board();
  const points = explain(featuresFor(board.set(sfen).wasm, side === 'black' ? 0 : 1));
  const parts = FACTORS.map((factor) => ({ name: TEXT.classic.factors[factor], points: Math.round(points[factor]) }));
  const total = sum(parts.map(({ points }) => points));
  const decisive = parts.reduce((most, part) => (total * part.points > total * most.points ? part : most));
  const colon = TEXT.punctuation.colon[language];
  return [
    verdict(total, decisive.name)[language],
    ...parts
      .sort((a, b) => Math.abs(b.points) - Math.abs(a.points))
      .map(({ name, points }) => `- ${name[language]}${colon}${signed(points)}`),
    TEXT.classic.total(signed(total))[language],
  ];
}
