import { MessageFlags } from 'discord.js';
import { attachmentsOf, isAddressedToBot, textOf } from '../bot/chat.ts';
import { type Command, described } from '../bot/command.ts';
import { TEXT } from '../locales/index.ts';
import { MAX_PLIES, MAX_RECORD_BYTES } from '../shogi/game.ts';

const HELP = TEXT.help.page(MAX_RECORD_BYTES / 2 ** 20, MAX_PLIES.toLocaleString('en'));

export const help: Command = {
  name: 'help',
  definitions: [{ name: 'help', ...described(TEXT.help.description) }],

  async slash(interaction, { language }) {
    await interaction.reply({ content: HELP[language], flags: MessageFlags.Ephemeral });
  },

  chat: {
    accepts(message) {
      if (!isAddressedToBot(message) || attachmentsOf(message).length > 0) return false;
      const text = textOf(message);
      // A bare mention in a reply points at a game.
      return text === '' ? !message.reference : /^\/?(help|hi|hello|ヘルプ|使い方|こんにちは)[!?！？]?$/i.test(text);
    },
    run: (_, { reply, language }) => reply.show({ content: HELP[language] }),
  },
};
