import { ButtonStyle, MessageFlags } from 'discord.js';
import { type Command, described, makeCustomId, parseCustomId } from '../bot/command.ts';
import { buttonRow } from '../bot/components.ts';
import { forgetMember } from '../club/privacy/erasure.ts';
import { exportMember } from '../club/privacy/export.ts';
import { TEXT } from '../locales/index.ts';

const NAME = 'forget';

export const forget: Command = {
  name: NAME,
  definitions: [{ name: NAME, ...described(TEXT.forget.description) }],

  async slash(interaction, { language }) {
    const buttons = buttonRow([
      { label: TEXT.forget.sendCopy[language], id: makeCustomId(NAME, 'copy'), style: ButtonStyle.Primary },
      { label: TEXT.forget.deleteAll[language], id: makeCustomId(NAME, 'delete'), style: ButtonStyle.Danger },
      { label: TEXT.forget.cancel[language], id: makeCustomId(NAME, 'keep') },
    ]);
    await interaction.reply({
      content: TEXT.forget.question[language],
      components: [buttons],
      flags: MessageFlags.Ephemeral,
    });
  },

  async button(interaction, context) {
    const { store, memberId, language, reply } = context;
    const [action] = parseCustomId(interaction.customId).parts;
    await interaction.deferUpdate();
    if (action === 'copy') {
      let part = 0;
      for await (const json of exportMember(store, memberId)) {
        const files = [{ name: `kiryoku-data-${++part}.json`, attachment: Buffer.from(json) }];
        await interaction.followUp({ content: TEXT.forget.copy[language], files, flags: MessageFlags.Ephemeral });
      }
      return;
    }
    if (action === 'delete') await forgetMember(context, memberId);
    await reply.show({ content: TEXT.forget[action === 'delete' ? 'deleted' : 'kept'][language], components: [] });
  },
};
