import type { Ending, Game } from '../kifu/game.ts';
import type { Language, Localized } from '../language.ts';
import { TEXT } from '../language.ts';
import { sideName } from './names.ts';

const DRAWS: readonly Ending[] = ['repetition', 'impasse', 'move-limit', 'draw'];

/** Such as "Black won by resignation after 87 moves". It names sides, never players. */
export function describeResult(game: Game, language: Language): string {
  const { winner, ending, moves } = game;
  const how =
    ending === null || ending === 'draw' || ending === 'interrupted' ? '' : TEXT.result.endings[ending][language];
  const plies = moves.length;
  if (ending === null && !winner) return TEXT.result.none(plies)[language];
  const outcome = outcomeName(game, language);
  return TEXT.result.sentence(outcome, how, plies)[language];
}

function outcomeName(game: Game, language: Language): Localized {
  const { winner, ending } = game;
  const side = winner ? sideName(game, winner, language) : '';
  if (winner) return TEXT.result.won(side);
  if (ending === 'interrupted') return TEXT.result.interrupted;
  return ending && DRAWS.includes(ending) ? TEXT.result.drawn : TEXT.result.ended;
}
