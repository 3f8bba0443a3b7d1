// Trying the worst positions of a profile or of one report again, in a message that only the member sees.
import { ButtonStyle, MessageFlags } from 'discord.js';
import { type Puzzle, puzzlesOf } from '../analysis/game/played-game.ts';
import { storyOf } from '../analysis/game/story.ts';
import { type Command, type Context, makeCustomId, parseCustomId } from '../bot/command.ts';
import { type Button, buttonRow, type Row } from '../bot/components.ts';
import { type Picker, pieceRows } from '../bot/move-menus.ts';
import {
  acknowledgeMoveBox,
  type Click,
  pickedMove,
  positionMessage,
  showMoveBox,
  typedMove,
} from '../bot/position-message.ts';
import type { Draft } from '../bot/reply.ts';
import { RETRY, RETRY_REPORT } from '../bot/report/buttons.ts';
import { markSolved } from '../club/members.ts';
import { exercisesOf, judgeRetry, solves, type Verdict } from '../club/profile/profile.ts';
import { judgeInTime } from '../club/puzzles/attempts.ts';
import { type Localized, TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';
import { type Side, sideToMove } from '../shogi/game.ts';
import type { Reader } from '../shogi/notation.ts';
import type { Arrow } from '../views/images/arrows.ts';
import { sideName } from '../views/text/game.ts';
import { describeAnswer, describeHint, describeTask, describeVerdict, writeTry } from '../views/text/profile.ts';
import { reportGone } from './report.ts';

type Action = 'pick' | 'type' | 'hint' | 'reveal' | 'next';

/** A position as the member sees it. */
interface RetryView extends Reader {
  /** The id of a game in their profile, or of a report after `RETRY_REPORT`. */
  source: string;
  puzzle: Puzzle;
  side: Side;
  /** From a report: what the side is called, and the position's place among the others. Solving it is not stored. */
  inReport?: { player: string; nth: number };
  solved: number;
  total: number;
}

const idOf = ({ source, puzzle }: RetryView, action: Action, detail = '') =>
  makeCustomId(RETRY, action, source, puzzle.ply, detail);

function pickerOf(view: RetryView): Picker {
  const { sfen, previous } = view.puzzle;
  return { ...view, sfen, previous, idOf: (detail) => idOf(view, 'pick', detail) };
}

const button = (view: RetryView, label: Localized, action: Action): Button => ({
  label: label[view.language],
  id: idOf(view, action),
});

const nextButton = (view: RetryView): Button => ({
  ...button(view, TEXT.retry.next, 'next'),
  disabled: view.total < 2,
});

const askingRows = (view: RetryView): Row[] => [
  ...pieceRows(pickerOf(view)),
  buttonRow([
    button(view, TEXT.retry.typeMove, 'type'),
    button(view, TEXT.buttons.hint, 'hint'),
    button(view, TEXT.retry.showAnswer, 'reveal'),
    nextButton(view),
  ]),
];

function message(view: RetryView, text: string[], arrows: Arrow[], components: Row[]): Promise<Draft> {
  const { side, puzzle, inReport, language, notation, pieces, solved, total } = view;
  const { sfen, previous: lastMove } = puzzle;
  const labelled = arrows.map((arrow) => ({ ...arrow, label: writeTry(puzzle, arrow.usi, view) }));
  const board = { viewpoint: side, language, notation, pieces, sfen, lastMove, arrows: labelled };
  const progress = inReport ? TEXT.retry.position(inReport.nth, total) : TEXT.retry.progress(solved, total);
  return positionMessage(board, text, progress[language], components);
}

function questionMessage(view: RetryView, hasHint: boolean): Promise<Draft> {
  const hint = hasHint ? [describeHint(view.puzzle, view.language)] : [];
  return message(view, [describeTask(view.puzzle, view, view.inReport?.player), ...hint], [], askingRows(view));
}

function answerMessage(view: RetryView, before: string[] = []): Promise<Draft> {
  const { puzzle } = view;
  const arrows: Arrow[] = [
    { kind: 'played', usi: puzzle.played },
    { kind: 'better', usi: puzzle.line[0] },
  ];
  const next = buttonRow([{ ...nextButton(view), style: ButtonStyle.Primary }]);
  return message(view, [...before, ...describeAnswer(puzzle, view)], arrows, [next]);
}

/** After a poor try the menus stay, for another. */
function verdictMessage(view: RetryView, usi: string, verdict: Verdict): Promise<Draft> {
  const lines = describeVerdict(view.puzzle, usi, verdict, view);
  if (solves(verdict)) return answerMessage(view, lines);
  return message(view, lines, [{ kind: 'played', usi, name: TEXT.retry.yourTry }], askingRows(view));
}

const gone = () => new Refusal('position-gone', TEXT.retry.gone);

/** The positions that the report has no board for come first, since their answers have not been seen. */
async function reportView(customId: string, { store, language, notation, pieces }: Context): Promise<RetryView> {
  const [action, source = '', ply] = parseCustomId(customId).parts;
  const stored = await store.reports.get(source.slice(RETRY_REPORT.length));
  if (!stored) throw reportGone();
  const { report } = stored;
  const shown = storyOf(report, stored.side).boards.map(({ move }) => move.ply);
  const all = puzzlesOf(report, stored.side).sort(
    (a, b) => Number(shown.includes(a.ply)) - Number(shown.includes(b.ply)),
  );
  const named = all.findIndex((puzzle) => puzzle.ply === Number(ply));
  const index = action === 'first' || action === 'next' ? (named + 1) % all.length : named;
  const puzzle = all[index];
  if (!puzzle) throw reportGone();
  const side = sideToMove(puzzle.sfen, 0);
  const inReport = { player: sideName(report.game, side, language), nth: index + 1 };
  return { source, puzzle, side, inReport, language, notation, pieces, total: all.length, solved: 0 };
}

/** The position that a custom_id names, or for `first` and `next` the following one, unsolved if possible. */
async function viewOf(customId: string, context: Context): Promise<RetryView> {
  const { store, memberId, language, notation, pieces } = context;
  const [action, gameId, ply] = parseCustomId(customId).parts;
  if (gameId?.startsWith(RETRY_REPORT)) return reportView(customId, context);
  const all = exercisesOf((await store.profiles.get(memberId))?.games ?? []);
  const isUnsolved = ({ puzzle }: { puzzle: Puzzle }) => !puzzle.isSolved;
  const index = all.findIndex(({ game, puzzle }) => game.id === gameId && puzzle.ply === Number(ply));
  const later = [...all.slice(index + 1), ...all.slice(0, Math.max(0, index))];
  const exercise = action === 'first' || action === 'next' ? (later.find(isUnsolved) ?? later[0]) : all[index];
  if (!exercise) throw gone();
  const solved = all.length - all.filter(isUnsolved).length;
  const { game, puzzle } = exercise;
  return { source: game.id, puzzle, side: game.side, language, notation, pieces, total: all.length, solved };
}

async function attempt(view: RetryView, usi: string, { searcher, store, memberId, reply }: Context): Promise<void> {
  const { source, puzzle, inReport } = view;
  const verdict = await judgeInTime(memberId, (ticket) => judgeRetry(puzzle, usi, searcher, ticket));
  const isNewlySolved = solves(verdict) && !puzzle.isSolved && !inReport;
  if (isNewlySolved) await markSolved(store, memberId, source, puzzle.ply);
  await reply.show(await verdictMessage({ ...view, solved: view.solved + Number(isNewlySolved) }, usi, verdict));
}

async function useControl(click: Click, context: Context): Promise<void> {
  const [action, , , detail = ''] = parseCustomId(click.customId).parts;
  if (action === 'type') return showMoveBox(click, context.language);
  if (action === 'first') await click.deferReply({ flags: MessageFlags.Ephemeral });
  else await click.deferUpdate();

  const view = await viewOf(click.customId, context);
  if (action === 'reveal') return context.reply.show(await answerMessage(view));
  if (action !== 'pick') return context.reply.show(await questionMessage(view, action === 'hint'));
  const usi = await pickedMove(click, detail, pickerOf(view), () => askingRows(view));
  if (usi === null) throw gone();
  if (usi) await attempt(view, usi, context);
}

export const retry: Command = {
  name: RETRY,
  definitions: [],
  button: useControl,
  select: useControl,

  async modal(box, context) {
    await acknowledgeMoveBox(box);
    const view = await viewOf(box.customId, context);
    const usi = await typedMove(box, pickerOf(view), context.reply);
    if (usi) await attempt(view, usi, context);
  },
};
