import {
  type APIModalInteractionResponseCallbackData,
  ApplicationCommandOptionType,
  ApplicationCommandType,
  type Attachment,
  ComponentType,
  type Message,
  TextInputStyle,
} from 'discord.js';
import { type Asker, attachmentsOf, isAddressedToBot, isEmpty, nameOf, textOf } from '../bot/chat.ts';
import {
  type Command,
  type Context,
  choiceOption,
  described,
  makeCustomId,
  named,
  option,
  parseCustomId,
} from '../bot/command.ts';
import { checkCanAnswer } from '../bot/permissions.ts';
import { type ReportRequest, reportOnGame } from '../bot/report/request.ts';
import { tooLarge } from '../kifu/refusals.ts';
import type { GameLoader } from '../links/loader.ts';
import { type Language, TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';
import { type Game, MAX_RECORD_BYTES, SIDES, type Side } from '../shogi/game.ts';

const NAME = 'rate';
const OPTIONS = TEXT.rate.options;
const SIDE_CHOICES = { black: { name: TEXT.rate.sides.black }, white: { name: TEXT.rate.sides.white } };
const PASTE_FIELD = 'record';
const PASTE_LENGTH = 4000;
/** Discord may trim the spaces at the end of a box that it has filled. */
const PASTE_SLACK = 10;

type GameInput = string | Attachment;

function withMoves(game: Game): Game {
  if (game.moves.length > 0) return game;
  throw new Refusal('no-moves', TEXT.rate.noMoves);
}

/** Whatever can be refused without reading the input is refused here, before anything is shown in the channel. */
function loaderFor(inputs: GameInput[], games: GameLoader): ReportRequest['load'] {
  const [input] = inputs;
  if (input === undefined) throw new Refusal('no-game', TEXT.rate.noGame);
  if (inputs.length > 1) throw new Refusal('several-games', TEXT.rate.oneAtATime);
  if (typeof input === 'string') return (signal) => games.fromText(input, signal).then(withMoves);
  if (input.size > MAX_RECORD_BYTES) throw tooLarge();
  return (signal) => games.fromLink(input.url, signal).then(withMoves);
}

/** A message's files, leaving out the screenshots that often come with a game, or else its text. */
function inputsIn(message: Message): GameInput[] {
  const files = attachmentsOf(message).filter(({ contentType }) => !/^(image|video|audio)\//.test(contentType ?? ''));
  return files.length > 0 ? files : [textOf(message)].filter(Boolean);
}

/** The message that a reply answers. */
async function repliedTo(message: Message): Promise<Message> {
  const target = await message.fetchReference().catch(() => null);
  // Discord empties other people's messages unless the operator has turned on the Message Content intent.
  if (target && !isEmpty(target)) return target;
  throw new Refusal('reply-unreadable', TEXT.rate.replyUnreadable);
}

const parseSide = (text?: string | null): Side | null => SIDES.find((side) => side === text) ?? null;

async function rateGame(asker: Asker, inputs: GameInput[], side: Side | null, context: Context): Promise<void> {
  await reportOnGame({ load: loaderFor(inputs, context.games), side, origin: 'posted', name: nameOf(asker) }, context);
}

function pasteBox(side: Side | null, language: Language): APIModalInteractionResponseCallbackData {
  return {
    custom_id: makeCustomId(NAME, side ?? ''),
    title: TEXT.rate.pasteTitle[language],
    components: [
      {
        type: ComponentType.Label,
        label: TEXT.rate.pasteLabel[language],
        description: TEXT.rate.pasteHint[language],
        component: {
          type: ComponentType.TextInput,
          custom_id: PASTE_FIELD,
          style: TextInputStyle.Paragraph,
          max_length: PASTE_LENGTH,
        },
      },
    ],
  };
}

export const rate: Command = {
  name: NAME,
  failureNotice: TEXT.rate.failed,
  definitions: [
    {
      name: NAME,
      ...described(TEXT.rate.description),
      options: [
        option(ApplicationCommandOptionType.String, OPTIONS.url, OPTIONS.urlHelp),
        option(ApplicationCommandOptionType.Attachment, OPTIONS.file, OPTIONS.fileHelp),
        option(ApplicationCommandOptionType.String, OPTIONS.moves, OPTIONS.movesHelp),
        choiceOption(OPTIONS.side, OPTIONS.sideHelp, SIDE_CHOICES),
      ],
    },
    { type: ApplicationCommandType.Message, ...named(TEXT.rate.messageCommand) },
  ],

  async slash(interaction, context) {
    const { options } = interaction;
    const side = parseSide(options.getString('side'));
    const given = [options.getString('url'), options.getAttachment('file'), options.getString('moves')];
    const inputs = given.filter((input) => input !== null);
    if (inputs.length === 0) await interaction.showModal(pasteBox(side, context.language));
    else await rateGame(interaction, inputs, side, context);
  },

  async modal(interaction, context) {
    const { customId, fields } = interaction;
    const text = fields.getTextInputValue(PASTE_FIELD);
    // Discord cuts a long paste short with no warning, and the first half of a game is a valid record.
    if (Math.abs(PASTE_LENGTH - text.length) < PASTE_SLACK) throw new Refusal('paste-cut', TEXT.rate.pasteCut);
    await rateGame(interaction, [text], parseSide(parseCustomId(customId).parts[0]), context);
  },

  messageMenu: (interaction, context) => rateGame(interaction, inputsIn(interaction.targetMessage), null, context),

  chat: {
    accepts: isAddressedToBot,
    async run(message, context) {
      checkCanAnswer(message);
      const source = message.reference && isEmpty(message) ? await repliedTo(message) : message;
      await rateGame(message, inputsIn(source), null, context);
    },
  },
};
