import { MessageFlags } from 'discord.js';
import { type Command, described } from '../bot/command.ts';
import { MAX_CHOICES } from '../bot/components.ts';
import { checkManagesServer } from '../bot/permissions.ts';
import { zonesLike } from '../club/servers.ts';
import { TEXT } from '../language.ts';
import { MEMBER_SETTINGS, setMember } from './settings-member.ts';
import { SERVER_SETTINGS, setServer } from './settings-server.ts';

export const settings: Command = {
  name: 'settings',
  definitions: [
    {
      name: 'settings',
      ...described(TEXT.settings.description),
      options: [MEMBER_SETTINGS, SERVER_SETTINGS],
    },
  ],

  async slash(interaction, context) {
    const guildId =
      interaction.options.getSubcommand(false) === SERVER_SETTINGS.name && checkManagesServer(interaction);
    await interaction.deferReply({ flags: MessageFlags.Ephemeral });
    const lines = await (guildId ? setServer(interaction, guildId, context) : setMember(interaction, context));
    await context.reply.show({ content: lines.join('\n') });
  },

  autocomplete: ({ options }) =>
    zonesLike(options.getFocused())
      .slice(0, MAX_CHOICES)
      .map((zone) => ({ name: zone, value: zone })),
};
