// Trying the worst positions of a profile or of one report again, in a message that only the member sees.
import { ButtonStyle, MessageFlags } from 'discord.js';
import { type Command, type Context, makeCustomId, parseCustomId } from '../bot/command.ts';
import { type Button, buttonRow, type Row } from '../bot/components.ts';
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
import type { Draft } from '../bot/reply.ts';
import { RETRY } from '../bot/report/buttons.ts';
import { solves } from '../club/profile/profile.ts';
import { findRetry, positionGone, type Retry, tryMove } from '../club/puzzles/retries.ts';
import { type Localized, TEXT } from '../locales/index.ts';
import type { Arrow } from '../views/images/arrows.ts';
import { describeAnswer, describeHint, describeRetry, describeVerdict, writeTry } from '../views/text/profile.ts';

type Action = 'pick' | 'type' | 'hint' | 'reveal' | 'next';

/** A position, and the member who tries it. */
type RetryView = Retry & Context;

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

const askingRows = async (view: RetryView): Promise<Row[]> => [
  ...pieceRows(pickerOf(view)),
  buttonRow([
    ...(await pageButtons(view, { kind: 'retry', source: view.source, ply: view.puzzle.ply })),
    button(view, TEXT.retry.typeMove, 'type'),
    button(view, TEXT.buttons.hint, 'hint'),
    button(view, TEXT.retry.showAnswer, 'reveal'),
    nextButton(view),
  ]),
];

function message(view: RetryView, text: string[], arrows: Arrow[], components: Row[]): Promise<Draft> {
  const { side, puzzle, language, notation, pieces } = view;
  const { sfen, previous: lastMove } = puzzle;
  const labelled = arrows.map((arrow) => ({ ...arrow, label: writeTry(puzzle, arrow.usi, view) }));
  const board = { viewpoint: side, language, notation, pieces, sfen, lastMove, arrows: labelled };
  return positionMessage(board, text, describeRetry(view, view).progress, components);
}

async function questionMessage(view: RetryView, hasHint: boolean): Promise<Draft> {
  const hint = hasHint ? [describeHint(view.puzzle, view.language)] : [];
  return message(view, [describeRetry(view, view).task, ...hint], [], await askingRows(view));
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

/** The position that a custom_id names, or for `first` and `next` the following one. */
async function viewOf(customId: string, context: Context): Promise<RetryView> {
  const [action, source = '', ply] = parseCustomId(customId).parts;
  const isNext = action === 'first' || action === 'next';
  return { ...context, ...(await findRetry(context.store, context.memberId, { source, ply: Number(ply) }, isNext)) };
}

/** After a poor try the menus stay, for another. */
async function attempt(before: RetryView, usi: string): Promise<void> {
  const { verdict, solved } = await tryMove(before, before, usi);
  const view = { ...before, solved };
  const lines = describeVerdict(view.puzzle, usi, verdict, view);
  const arrow: Arrow = { kind: 'played', usi, name: TEXT.retry.yourTry };
  const draft = solves(verdict) ? answerMessage(view, lines) : message(view, lines, [arrow], await askingRows(view));
  await view.reply.show(await draft);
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
  if (usi === null) throw positionGone();
  if (usi) await attempt(view, usi);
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
    if (usi) await attempt(view, usi);
  },
};
