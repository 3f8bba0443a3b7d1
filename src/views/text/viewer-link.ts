import { Record as KifRecord } from 'tsshogi';
import { positionsOf } from '../../kifu/replay.ts';
import type { Game } from '../../shogi/game.ts';
import { moveOf } from '../../shogi/notation.ts';

const SHOGIHOME = 'https://sunfish-shogi.github.io/shogihome/webapp/index.html';

/** Opens the game in ShogiHome's web app after `plies` moves. It holds the moves, at three characters each, and no names. */
export function shogiHomeLink(game: Game, plies = 0): string {
  const record = new KifRecord(positionsOf({ ...game, moves: [] })[0]);
  for (const { usi } of game.moves) record.append(moveOf(record.position, usi), { ignoreValidation: true });
  const [usen] = record.usen;
  return `${SHOGIHOME}?usen=${usen}${plies > 0 ? `&ply=${plies}` : ''}`;
}
