import { MessageFlags } from 'discord.js';
import { attachmentsOf, isAddressedToBot, textOf } from '../bot/chat.ts';
import { type Command, described } from '../bot/command.ts';
import { MAX_GAMES_AT_ONCE } from '../bot/report/table.ts';
import { TEXT } from '../locales/index.ts';
import { MAX_PLIES, MAX_RECORD_BYTES } from '../shogi/game.ts';

export const HELP = TEXT.help.page(MAX_RECORD_BYTES / 2 ** 20, MAX_PLIES.toLocaleString('en'), MAX_GAMES_AT_ONCE);

export const help: Command = {
  name: 'help',
  definitions: [{ name: 'help', ...described(TEXT.help.description) }],

  async slash(interaction, { language }) {
    await interaction.reply({ content: HELP[language], flags: MessageFlags.Ephemeral });
  },

  chat: {
    accepts(message) {
      if (!isAddressedToBot(message) || attachmentsOf(message).length > 0) return false;
      // A bare mention may point at a game, so /rate decides what it gets.
      return /^\/?(help|hi|hello|ヘルプ|使い方|こんにちは)[!?！？]?$/i.test(textOf(message));
    },
    run: (_, { reply, language }) => reply.show({ content: HELP[language] }),
  },
};
