// What `kiryoku rate` does with a position that has no moves.
import { createHash } from 'node:crypto';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { analyseGame, buildReport } from '../analysis/game/analyse.ts';
import type { Report } from '../analysis/game/report.ts';
import type { OnProgress } from '../analysis/game/search.ts';
import { analysePosition, isBarePosition, type PositionReport } from '../analysis/position/analyse.ts';
import type { MateAnswer } from '../engine/mate.ts';
import { type Language, TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';
import type { Game } from '../shogi/game.ts';
import { type PieceStyle, USUAL_NOTATION, type View } from '../shogi/notation.ts';
import { positionAfter } from '../shogi/rules.ts';
import type { Searcher, Ticket } from '../usi/search.ts';
import { describePosition } from '../views/text/position.ts';
import { boardLines } from './board.ts';
import { reportJson } from './output.ts';
import { print, printJson } from './terminal.ts';

export type Analysis = Report & { position?: PositionReport };

/** A position also gets the report of a game with no moves, so that scripts find the usual fields. */
export async function analyseInput(
  game: Game,
  searcher: Searcher,
  ticket: Ticket,
  onProgress: OnProgress,
): Promise<Analysis> {
  if (!isBarePosition(game)) return analyseGame(game, searcher, ticket, onProgress);
  const position = await analysePosition(game.initialSfen, searcher, ticket);
  const { turn, winRate } = position;
  const unsearched = [{ score: { kind: 'cp', cp: 0 } as const, line: [] }];
  const winRates = winRate === null ? [] : [turn === 'black' ? winRate : 100 - winRate];
  return { ...buildReport(game, unsearched, unsearched, searcher.engine), winRates, position };
}

const mateJson = (mate: MateAnswer) =>
  typeof mate === 'string' ? null : { plies: mate.plies, isShortest: mate.isShortest, line: mate.line };

const positionJson = ({ sfen, turn, state, winRate, candidates, mate, threat }: PositionReport) => ({
  sfen,
  turn,
  state,
  winRate,
  candidates: candidates.map(({ line, winRate }) => ({ usi: line[0], winRate, line })),
  mate: mateJson(mate),
  threat: mateJson(threat),
  unsettled: Object.entries({ mate, threat }).flatMap(([name, answer]) => (answer === 'unknown' ? name : [])),
});

/** The folder is named by a hash of what is drawn, so that no other position overwrites it. */
async function savePicture(out: string, position: PositionReport, view: View): Promise<string> {
  const picture = await (await import('../views/images/position.ts')).drawPosition(position, view);
  const folder = join(out, `position-${createHash('sha256').update(picture).digest('hex').slice(0, 8)}`);
  try {
    await mkdir(folder, { recursive: true });
    await writeFile(join(folder, 'position.png'), picture);
  } catch (cause) {
    throw new Refusal('cannot-save', TEXT.terminal.cannotSave(out, (cause as NodeJS.ErrnoException).code), { cause });
  }
  return folder;
}

interface Output {
  json?: boolean;
  out?: string;
  pieces: PieceStyle;
  language: Language;
  /** The answer is printed even if its picture cannot be saved. */
  onSaveError(error: unknown): void;
}

export async function printPosition(
  place: { input: string },
  report: Report,
  position: PositionReport,
  { json, out, pieces, language, onSaveError }: Output,
): Promise<void> {
  const view: View = { language, notation: USUAL_NOTATION[language], pieces, viewpoint: position.turn };
  const saved = out === undefined ? null : savePicture(out, position, view).catch((error) => void onSaveError(error));
  const folder = (await saved) ?? null;
  if (json)
    return printJson({
      ...place,
      ...reportJson(place.input, report, folder, language),
      position: positionJson(position),
    });
  const { title, paragraphs } = describePosition(position, view);
  const board = boardLines(positionAfter({ initialSfen: position.sfen, moves: [] }), view);
  print(title, ...board, ...paragraphs.flatMap((lines) => ['', ...lines]));
  if (folder) print('', TEXT.position.savedIn[language] + folder);
}
