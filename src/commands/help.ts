import { type Message, MessageFlags } from 'discord.js';
import { attachmentsOf, isAddressedToBot, textOf } from '../bot/chat.ts';
import { type Command, described, makeCustomId } from '../bot/command.ts';
import { buttonRow, card, embedColour, together } from '../bot/components.ts';
import type { Draft } from '../bot/reply.ts';
import { MAX_GAMES_AT_ONCE } from '../bot/report/table.ts';
import { LANGUAGES, type Language, type Localized, TEXT } from '../locales/index.ts';
import { MAX_PLIES, MAX_RECORD_BYTES } from '../shogi/game.ts';
import { PALETTE } from '../views/images/canvas.ts';
import { drawRules } from '../views/images/rules.ts';

export const HELP = TEXT.help.page(MAX_RECORD_BYTES / 2 ** 20, MAX_PLIES.toLocaleString('en'), MAX_GAMES_AT_ONCE);

const rulesRow = (language: Language) =>
  buttonRow([{ label: TEXT.rules.title[language], id: makeCustomId('help', 'rules') }]);

export const helpMessage = (language: Language): Draft => ({
  content: HELP[language],
  components: [rulesRow(language)],
});

const ASKS_FOR_HELP = /^\/?(help|ヘルプ|使い方)$/i;

const GREETINGS: Localized<RegExp> = {
  en: /^(hi|hello|hey|good (morning|afternoon|evening))( there)?$/i,
  ja: /^(こんにち[はわ]|こんばん[はわ]|おはよう(ございます)?|(はじ|初)めまして|(よろ|宜)しく(お(願|ねが)いします)?)$/,
};

/** Longer than any greeting. */
const MAX_LENGTH = 40;

/** Without the marks and emoji at its end. */
const wordsOf = (message: Message): string =>
  textOf(message)
    .normalize('NFKC')
    .replace(/[^\p{L}\p{N}]+$/u, '');

const languageGreetedIn = (message: Message) =>
  LANGUAGES.find((language) => GREETINGS[language].test(wordsOf(message)));

export const help: Command = {
  name: 'help',
  definitions: [{ name: 'help', ...described(TEXT.help.description) }],

  async slash(interaction, { language }) {
    await interaction.reply({ ...helpMessage(language), flags: MessageFlags.Ephemeral });
  },

  async button(interaction, context) {
    const { language, reply } = context;
    await interaction.deferReply({ flags: MessageFlags.Ephemeral });
    const { title, text, altText } = TEXT.rules;
    const embed = { title: title[language], description: text[language], color: embedColour(PALETTE.wood) };
    await reply.show(together([card(embed, 'rules.png', await drawRules(context), altText[language])]));
  },

  chat: {
    accepts(message) {
      if (!isAddressedToBot(message) || attachmentsOf(message).length > 0 || textOf(message).length > MAX_LENGTH)
        return false;
      // A bare mention may point at a game, so /rate decides what it gets.
      return ASKS_FOR_HELP.test(wordsOf(message)) || languageGreetedIn(message) !== undefined;
    },
    run(message, { reply, language }) {
      const greeted = languageGreetedIn(message);
      return reply.show(
        greeted ? { content: TEXT.help.greeting[greeted], components: [rulesRow(greeted)] } : helpMessage(language),
      );
    },
  },
};
