// Yoshida and Itoh's voting rules, and the settings that describe a council. The first ballot is the leader's.
import { z } from 'zod';
import { TEXT } from '../../locales/index.ts';
import { itemAt } from '../../shared/arrays.ts';

export interface Ballot {
  usi: string;
  /** How good the voter thinks it. */
  points: number;
}

/** A tie goes to the earliest ballot. */
const highest = (ballots: readonly Ballot[], measure: (ballot: Ballot) => number): Ballot =>
  ballots.reduce((best, ballot) => (measure(ballot) > measure(best) ? ballot : best));

const backersOf = (ballots: readonly Ballot[], { usi }: Ballot): Ballot[] =>
  ballots.filter((ballot) => ballot.usi === usi);

/** The best-scored move. */
const optimistic = (ballots: readonly Ballot[]): Ballot => highest(ballots, ({ points }) => points);

/** The commonest move, with the best score that any of its backers gave it. */
function majority(ballots: readonly Ballot[]): Ballot {
  const commonest = highest(ballots, (ballot) => backersOf(ballots, ballot).length);
  return optimistic(backersOf(ballots, commonest));
}

const RULES = { majority, optimistic };
type Rule = keyof typeof RULES;

export interface Shape {
  groups: readonly { size: number; rule: Rule }[];
  /** How the groups' winners vote. With a single group, this is that group's rule. */
  rule: Rule;
}

export const sizeOf = ({ groups }: Shape): number => groups.reduce((sum, { size }) => sum + size, 0);

/** How the final vote went, as plain JSON. */
export interface Vote {
  rule: Rule;
  voters: 'members' | 'groups';
  /** The winner first, and then the most backed. */
  counts: { usi: string; votes: number }[];
  /** Members who gave no ballot. */
  absent: number;
}

/** `allBallots` has each group's ballots in turn, with null for a member who gave none. At least one must have. */
export function holdVote(shape: Shape, allBallots: readonly (Ballot | null)[]): { winner: Ballot; vote: Vote } {
  const waiting = [...allBallots];
  const groups = shape.groups.map(({ size, rule }) => ({
    rule,
    ballots: waiting.splice(0, size).filter((ballot) => ballot !== null),
  }));
  const voters = groups.length === 1 ? 'members' : 'groups';
  const finalists =
    voters === 'members'
      ? itemAt(groups, 0).ballots
      : groups.flatMap(({ rule, ballots }) => (ballots.length > 0 ? RULES[rule](ballots) : []));
  const winner = RULES[shape.rule](finalists);
  const countOf = (ballot: Ballot) => ({ usi: ballot.usi, votes: backersOf(finalists, ballot).length });
  const losers = new Map(finalists.filter(({ usi }) => usi !== winner.usi).map((each) => [each.usi, countOf(each)]));
  const counts = [countOf(winner), ...[...losers.values()].sort((a, b) => b.votes - a.votes)];
  return { winner, vote: { rule: shape.rule, voters, counts, absent: allBallots.filter((ballot) => !ballot).length } };
}

const MAX_MEMBERS = 255;
const MAX_GUESTS = 16;

const GROUPS = /^(?:([1-9]\d{0,2}) ?[x×] ?)?([1-9]\d{0,2}) (majority|optimistic)$/;
const ROUNDS = /^(.+?)(?:,? then (majority|optimistic))?$/;

/** Such as `15 majority`, `11x9 optimistic then majority` or `3x3 optimistic + 2x3 majority then optimistic`. */
export function parseShape(text: string): Shape | undefined {
  const [, first = '', last] = ROUNDS.exec(text.trim().toLowerCase().replace(/\s+/g, ' ')) ?? [];
  const groups: Shape['groups'][number][] = [];
  for (const part of first.split('+')) {
    const [, count = 1, size, rule] = GROUPS.exec(part.trim()) ?? [];
    if (!rule || groups.length > MAX_MEMBERS) return undefined;
    groups.push(...Array(Number(count)).fill({ size: Number(size), rule }));
  }
  // Several groups need a second round, and one cannot have it.
  if (groups.length > 1 !== (last !== undefined)) return undefined;
  const shape = { groups, rule: (last ?? groups[0]?.rule) as Rule };
  return sizeOf(shape) <= MAX_MEMBERS ? shape : undefined;
}

/** The paper's recommendation. */
export const DEFAULT_SHAPE: Shape = { groups: Array(11).fill({ size: 9, rule: 'optimistic' }), rule: 'majority' };

/** KIRYOKU_COUNCIL. */
export const SHAPE_SETTING = {
  schema: z
    .string()
    .transform(parseShape)
    .refine((shape) => shape !== undefined),
  expected: TEXT.environment.councilShape(MAX_MEMBERS),
};

/** KIRYOKU_COUNCIL_ENGINES. */
export const GUESTS_SETTING = {
  schema: z
    .string()
    .transform((text) => text.split(',').map((name) => name.trim()))
    .pipe(z.array(z.string().min(1)).max(MAX_GUESTS)),
  expected: TEXT.environment.councilEngines(MAX_GUESTS),
};
