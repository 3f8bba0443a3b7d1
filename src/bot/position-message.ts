// A private message with a position in which the member tries moves, by the menus or by typing in a box.
import {
  type ButtonInteraction,
  bold,
  ComponentType,
  MessageFlags,
  type ModalSubmitInteraction,
  type StringSelectMenuInteraction,
  subtext,
  TextInputStyle,
} from 'discord.js';
import { parseMove } from '../kifu/moves.ts';
import { type Language, TEXT } from '../locales/index.ts';
import { badMove } from '../play/match/turns.ts';
import { positionAfter } from '../shogi/rules.ts';
import { type BoardPicture, describeBoard, drawBoard } from '../views/images/board.ts';
import type { Subject } from '../web/links.ts';
import type { Context } from './command.ts';
import type { LinkButton, Row } from './components.ts';
import { choiceRows, narrow, type Picker } from './move-menus.ts';
import { plainText } from './plain-text.ts';
import type { Draft, Reply } from './reply.ts';

const MOVE_FIELD = 'move';
const MAX_TYPED_LENGTH = 64;

export type Click = ButtonInteraction | StringSelectMenuInteraction;

/** The first line of `text` is the heading. */
export async function positionMessage(
  board: BoardPicture & Pick<Picker, 'notation'>,
  [heading = '', ...lines]: string[],
  smallPrint: string,
  components: Row[],
): Promise<Draft> {
  const description = describeBoard(board.sfen, board.language, board.notation);
  return {
    content: [bold(plainText(heading)), ...lines.map(plainText), subtext(smallPrint)].join('\n'),
    files: [{ name: 'position.png', attachment: await drawBoard(board), description }],
    components,
  };
}

/** The link to the same position on the web board, if there is one. The message that it goes in is private. */
export async function pageButtons(context: Context, subject: Subject): Promise<LinkButton[]> {
  const url = await context.links?.urlFor(context, subject);
  return url ? [{ label: TEXT.web.buttons.board[context.language], url }] : [];
}

/** The box has the custom_id of its button. */
export async function showMoveBox(click: Click, language: Language): Promise<void> {
  await click.showModal({
    custom_id: click.customId,
    title: TEXT.retry.yourTry[language],
    components: [
      {
        type: ComponentType.Label,
        label: TEXT.retry.moveLabel[language],
        component: {
          type: ComponentType.TextInput,
          custom_id: MOVE_FIELD,
          style: TextInputStyle.Short,
          max_length: MAX_TYPED_LENGTH,
        },
      },
    ],
  });
}

export async function acknowledgeMoveBox(box: ModalSubmitInteraction): Promise<void> {
  if (box.isFromMessage()) await box.deferUpdate();
  else await box.deferReply({ flags: MessageFlags.Ephemeral });
}

/** The move that was typed. If it could be several, the member is asked which, and there is none yet. */
export async function typedMove(
  box: ModalSubmitInteraction,
  picker: Picker,
  reply: Reply,
): Promise<string | undefined> {
  const text = box.fields.getTextInputValue(MOVE_FIELD);
  const move = parseMove(positionAfter({ initialSfen: picker.sfen, moves: [] }), text, picker.previous);
  if (move.kind === 'move') return move.usi;
  if (move.kind !== 'ambiguous') throw badMove(text, move);
  await reply.show({ content: TEXT.match.whichMove[picker.language], components: choiceRows(picker, move.choices) });
  return undefined;
}

/** The move that a click completes. Until then it shows the next menus, or `firstRows`. Null if no legal move starts so. */
export async function pickedMove(
  click: Click,
  detail: string,
  picker: Picker,
  firstRows: () => Promise<Row[]>,
): Promise<string | undefined | null> {
  const picked = click.isButton() ? detail : click.values[0];
  const next = picked ? narrow(picker, picked) : await firstRows();
  if (!Array.isArray(next)) return next;
  await click.editReply({ components: next });
  return undefined;
}
