import type { Settings } from '../app/settings.ts';
import { finalSfen, positionsOf } from '../kifu/replay.ts';
import { TEXT } from '../locales/index.ts';
import { SIDES, START_SFEN } from '../shogi/game.ts';
import { formatLine, USUAL_NOTATION } from '../shogi/notation.ts';
import { openingsOf } from '../shogi/openings.ts';
import { describeResult } from '../views/text/game.ts';
import { InputReader } from './input.ts';
import { gameJson, playerLine, warningsJson } from './output.ts';
import { print, printJson, warn } from './terminal.ts';

const MOVES_A_LINE = 8;

/** `kiryoku read`: prints the game that a record holds. */
export async function read(input: string, { json }: { json?: boolean }, { language }: Settings): Promise<void> {
  const reader = new InputReader(language);
  const game = await reader.read(input).finally(() => reader.close());
  for (const { text } of game.warnings ?? []) warn(text[language]);
  const played = openingsOf(game);
  if (json) {
    const fields = gameJson(game);
    for (const side of SIDES) Object.assign(fields[side], played[side]);
    return printJson({ ...fields, ...warningsJson(game, language) });
  }

  const moves = game.moves.map(({ usi }) => usi);
  const rows = positionsOf(game).flatMap((position, plies) => {
    if (plies % MOVES_A_LINE !== 0 || plies === moves.length) return [];
    const line = moves.slice(plies, plies + MOVES_A_LINE);
    const row = formatLine(position, line, USUAL_NOTATION[language], moves[plies - 1]);
    return [`${String(plies + 1).padStart(4)}  ${row}`];
  });
  print(
    ...SIDES.map((side) => playerLine(game, side, language)),
    describeResult(game, language),
    ...(game.initialSfen === START_SFEN ? [] : [TEXT.terminal.start[language] + game.initialSfen]),
    ...rows,
    TEXT.terminal.end[language] + finalSfen(game),
  );
}
