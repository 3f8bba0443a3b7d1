// The move that a person is likeliest to play: the policy network's choice, corrected by a short search.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { winRate } from '../../analysis/game/evaluation.ts';
import { dot, levelOf } from '../../engine/policy.ts';
import { MODELS } from '../../engine/wasm.ts';
import { itemAt } from '../../shared/arrays.ts';
import type { Opponent } from './opponent.ts';
import { type Candidate, candidatesFor, pliesToMate, type Scored, type Scorer, scorerFor } from './selection.ts';

export const NATURAL_FILE = join(MODELS, 'natural.json');
const WIN_RATE_SCALE = 600;
const EFFORT = 1;

export interface Reading {
  /** The engine's own choice. */
  best: string;
  /** Every legal move, best first, from a shallower search. */
  survey: Scored[];
}

export async function readPosition(scorer: Scorer, legalMoves: number): Promise<Reading> {
  const [best, survey] = await Promise.all([scorer.top(1, EFFORT), scorer.top(legalMoves, EFFORT)]);
  return { best: itemAt(best, 0).usi, survey };
}

/** 0 to 1. */
export const chanceToWin = (points: number): number => winRate({ kind: 'cp', cp: points }, WIN_RATE_SCALE) / 100;

/** 0 to 1: the nearer a mate, the more surely a person sees it. */
const nearness = (points: number): number => 1 / Math.max(1, pliesToMate(points));

/** For each choice, what the blend weighs. Each counts for more or less with the player's Club 24 rating. */
export function blendFeatures(choices: readonly Candidate[], { best, survey }: Reading, rating: number): number[][] {
  const level = Math.max(-1, Math.min(1, levelOf(rating)));
  const top = itemAt(survey, 0).points;
  const places = new Map(survey.map(({ usi }, place) => [usi, place]));
  return choices.map(({ usi, logChance }) => {
    const place = places.get(usi) ?? survey.length - 1;
    const { points } = itemAt(survey, place);
    const lost = chanceToWin(top) - chanceToWin(points);
    const features = [
      ...[logChance, 4 * lost, Math.log1p(Math.max(0, top - points) / 100), Math.log1p(place), Number(usi === best)],
      ...[nearness(points), nearness(-points)],
    ];
    return [...features, ...features.map((feature) => level * feature)];
  });
}

let shipped: number[] | undefined;

/** A logit for each choice. */
export function blend(choices: readonly Candidate[], reading: Reading, rating: number): number[] {
  shipped ??= JSON.parse(readFileSync(NATURAL_FILE, 'utf8')).weights as number[];
  const weights = shipped;
  return blendFeatures(choices, reading, rating).map((features) => dot(features, weights));
}

/** Always the likeliest move of a Club 24 player with this rating. */
export function natural(rating: number): Opponent {
  return async (turn, searcher, ticket) => {
    const choices = candidatesFor(turn, { rating });
    const scores = blend(choices, await readPosition(scorerFor(turn, searcher, ticket), choices.length), rating);
    return { move: itemAt(choices, scores.indexOf(Math.max(...scores))).usi };
  };
}
