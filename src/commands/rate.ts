import {
  type APIModalInteractionResponseCallbackData,
  ApplicationCommandOptionType,
  ApplicationCommandType,
  ComponentType,
  TextInputStyle,
} from 'discord.js';
import { isAddressedToBot, isEmpty } from '../bot/chat.ts';
import { type Command, type Context, described, makeCustomId, named, parseCustomId } from '../bot/command.ts';
import { type Asker, nameOf } from '../bot/member-name.ts';
import { checkCanAnswer } from '../bot/permissions.ts';
import { reportOnGame } from '../bot/reporting.ts';
import { SIDES, type Side } from '../kifu/game.ts';
import type { Language } from '../language.ts';
import { TEXT } from '../language.ts';
import { Refusal } from '../refusal.ts';
import { type GameInput, inputsIn, loaderFor, repliedTo } from './game-input.ts';

const NAME = 'rate';
const PASTE_FIELD = 'record';
const PASTE_LENGTH = 4000;
/** Discord may trim the spaces at the end of a box that it has filled. */
const PASTE_SLACK = 10;

const parseSide = (text?: string | null): Side | null => SIDES.find((side) => side === text) ?? null;

async function rateGame(asker: Asker, inputs: GameInput[], side: Side | null, context: Context): Promise<void> {
  await reportOnGame({ load: loaderFor(inputs, context.games), side, origin: 'posted', name: nameOf(asker) }, context);
}

function pasteBox(side: Side | null, language: Language): APIModalInteractionResponseCallbackData {
  const hint = TEXT.rate.pasteHint;
  return {
    custom_id: makeCustomId(NAME, side ?? ''),
    title: TEXT.rate.pasteTitle[language],
    components: [
      {
        type: ComponentType.Label,
        label: TEXT.rate.pasteLabel[language],
        description: hint[language],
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
        {
          type: ApplicationCommandOptionType.String,
          ...named(TEXT.rate.options.url),
          ...described(TEXT.rate.options.urlHelp),
        },
        {
          type: ApplicationCommandOptionType.Attachment,
          ...named(TEXT.rate.options.file),
          ...described(TEXT.rate.options.fileHelp),
        },
        {
          type: ApplicationCommandOptionType.String,
          ...named(TEXT.rate.options.moves),
          ...described(TEXT.rate.options.movesHelp),
        },
        {
          type: ApplicationCommandOptionType.String,
          ...named(TEXT.rate.options.side),
          ...described(TEXT.rate.options.sideHelp),
          choices: SIDES.map((side) => ({ ...named(TEXT.rate.sides[side]), value: side })),
        },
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
    // Discord cuts a long paste short without a word, and the first half of a game is a valid record.
    if (Math.abs(PASTE_LENGTH - text.length) < PASTE_SLACK) {
      throw new Refusal('paste-cut', TEXT.rate.pasteCut);
    }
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
