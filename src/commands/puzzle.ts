// /puzzle and the daily puzzle's button. Everything is shown to the solver alone.
import { ButtonStyle, MessageFlags, type RepliableInteraction } from 'discord.js';
import { nameOf } from '../bot/chat.ts';
import { type Command, type Context, described, makeCustomId, parseCustomId } from '../bot/command.ts';
import { type Button, buttonRow, type Row } from '../bot/components.ts';
import { dailyPublisher, PUZZLE } from '../bot/daily-puzzle.ts';
import { type Picker, pieceRows } from '../bot/move-menus.ts';
import {
  acknowledgeMoveBox,
  type Click,
  pageButtons,
  pickedMove,
  positionMessage,
  showMoveBox,
  typedMove,
} from '../bot/position-message.ts';
import {
  type AttemptView,
  giveUp,
  openDaily,
  openNext,
  playMove,
  type Solving,
  type Try,
  takeHint,
  viewOf,
} from '../club/puzzles/attempts.ts';
import { startPuzzleTasks } from '../club/puzzles/background.ts';
import { isMatePuzzle } from '../club/puzzles/judge.ts';
import { type Localized, TEXT } from '../locales/index.ts';
import { showsMatch } from '../play/hosting/fair-play.ts';
import { itemAt } from '../shared/arrays.ts';
import { sideToMove } from '../shogi/game.ts';
import type { Reader } from '../shogi/notation.ts';
import { isCheckmate, positionAfter } from '../shogi/rules.ts';
import type { Arrow } from '../views/images/arrows.ts';
import { describeEnding, describeQuestion, describeStanding, writeMoves } from '../views/text/puzzle.ts';

type Action = 'pick' | 'type' | 'hint' | 'give-up' | 'next';

const solvingOf = (
  interaction: RepliableInteraction,
  { store, searcher, memberId, guildId, matches }: Context,
): Solving => ({
  ...{ store, searcher, memberId, guildId },
  name: nameOf(interaction),
  isInPlay: (initialSfen) => showsMatch({ initialSfen, moves: [] }, matches.underWay()),
});

/** It has the number of moves played, so that a click on an earlier position is not taken for this one. */
const idOf = ({ attempt }: AttemptView, action: Action, detail = '') =>
  makeCustomId(PUZZLE, action, attempt.id, attempt.moves.length, detail);

function pickerOf(view: AttemptView, { language, notation, pieces }: Reader): Picker {
  const { puzzle, attempt } = view;
  const { sfen } = positionAfter({ initialSfen: puzzle.sfen, moves: attempt.moves });
  const previous = attempt.moves.at(-1) ?? puzzle.previous;
  return { language, notation, pieces, sfen, previous, idOf: (detail) => idOf(view, 'pick', detail) };
}

async function rowsOf(view: AttemptView, { name, guildId }: Solving, context: Context): Promise<Row[]> {
  const button = (label: Localized, action: Action): Button => ({
    label: label[context.language],
    id: idOf(view, action),
  });
  if (view.attempt.ending) return [buttonRow([{ ...button(TEXT.puzzle.next, 'next'), style: ButtonStyle.Primary }])];
  return [
    ...pieceRows(pickerOf(view, context)),
    buttonRow([
      ...(await pageButtons(context, { kind: 'puzzle', attemptId: view.attempt.id, guildId, name })),
      button(TEXT.retry.typeMove, 'type'),
      button(TEXT.buttons.hint, 'hint'),
      button(TEXT.puzzle.giveUp, 'give-up'),
    ]),
  ];
}

/** The board as it stands, with a move that failed. At the end: the mate on the board, or else the answer's first move. */
function boardOf(view: AttemptView & { tried?: Try }, reader: Reader) {
  const { puzzle, attempt, tried } = view;
  const { sfen, previous: lastMove } = pickerOf(view, reader);
  const arrow = (kind: Arrow['kind'], before: string[], usi: string, name: Localized): Arrow[] => [
    { kind, usi, name, label: writeMoves(puzzle, before, [usi], reader) },
  ];
  if (!attempt.ending) {
    const hasFailed = tried && tried.judgement.kind !== 'right';
    return { sfen, lastMove, arrows: hasFailed ? arrow('played', attempt.moves, tried.usi, TEXT.retry.yourTry) : [] };
  }
  if (isMatePuzzle(puzzle) && isCheckmate(positionAfter({ initialSfen: sfen, moves: [] })))
    return { sfen, lastMove, isOver: true };
  const arrows = arrow('better', [], itemAt(puzzle.line, 0), TEXT.puzzle.givenUp);
  return { sfen: puzzle.sfen, lastMove: puzzle.previous, arrows };
}

async function show(
  view: AttemptView & { tried?: Try },
  solving: Solving,
  context: Context,
  hasHint = false,
): Promise<void> {
  const { language, notation, pieces, reply } = context;
  const board = { ...boardOf(view, context), viewpoint: sideToMove(view.puzzle.sfen, 0), language, notation, pieces };
  const text = view.attempt.ending ? describeEnding(view, context) : describeQuestion(view, context, hasHint);
  await reply.show(
    await positionMessage(
      board,
      text,
      describeStanding(view, language, Date.now()),
      await rowsOf(view, solving, context),
    ),
  );
}

/** The attempt that a custom_id names. If it has moved on since, it is shown as it is now, and there is none. */
async function currentView(customId: string, solving: Solving, context: Context): Promise<AttemptView | undefined> {
  const [, attemptId, plies] = parseCustomId(customId).parts;
  const view = await viewOf(solving, attemptId);
  if (!view.attempt.ending && view.attempt.moves.length === Number(plies)) return view;
  await show(view, solving, context);
  return undefined;
}

async function useControl(click: Click, context: Context): Promise<void> {
  const [action, date = '', puzzleId = '', detail = ''] = parseCustomId(click.customId).parts;
  if (action === 'type') return showMoveBox(click, context.language);
  if (action === 'daily') await click.deferReply({ flags: MessageFlags.Ephemeral });
  else await click.deferUpdate();

  const solving = solvingOf(click, context);
  if (action === 'daily') return show(await openDaily(solving, date, puzzleId), solving, context);
  if (action === 'next') return show(await openNext(solving), solving, context);
  const view = await currentView(click.customId, solving, context);
  if (!view) return;
  if (action === 'hint') return show(await takeHint(solving, view), solving, context, true);
  if (action === 'give-up') return show(await giveUp(solving, view), solving, context);
  const usi = await pickedMove(click, detail, pickerOf(view, context), () => rowsOf(view, solving, context));
  if (usi === null) await show(view, solving, context);
  else if (usi) await show(await playMove(solving, view, usi), solving, context);
}

export const puzzle: Command = {
  name: PUZZLE,
  definitions: [{ name: PUZZLE, ...described(TEXT.puzzle.description) }],
  button: useControl,
  select: useControl,

  async slash(interaction, context) {
    await interaction.deferReply({ flags: MessageFlags.Ephemeral });
    const solving = solvingOf(interaction, context);
    await show(await openNext(solving), solving, context);
  },

  async modal(box, context) {
    await acknowledgeMoveBox(box);
    const solving = solvingOf(box, context);
    const view = await currentView(box.customId, solving, context);
    const usi = view && (await typedMove(box, pickerOf(view, context), context.reply));
    if (view && usi) await show(await playMove(solving, view, usi), solving, context);
  },

  start: (client, services) =>
    startPuzzleTasks(services, dailyPublisher(client), () => [
      ...client.guilds.cache.filter(({ available }) => available).keys(),
    ]),
};
