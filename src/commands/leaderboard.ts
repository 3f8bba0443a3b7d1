import { ApplicationCommandOptionType, bold, InteractionContextType, MessageFlags } from 'discord.js';
import type { Standings } from '../analysis/leaderboard.ts';
import { BASELINE_WEEKS } from '../analysis/leaderboard.ts';
import { WEEKS_KEPT, type Week, weeksOf } from '../analysis/weeks.ts';
import { type Command, type Context, described, named, parseCustomId } from '../bot/command.ts';
import { LEADERBOARD, sendLeaderboard } from '../bot/leaderboard-message.ts';
import { checkInServer, checkManagesServer } from '../bot/permissions.ts';
import { reportMessage } from '../bot/report-message.ts';
import { serverOf } from '../club/servers.ts';
import { standingsOf } from '../club/standings.ts';
import { TEXT } from '../language.ts';
import { Refusal } from '../refusal.ts';
import { describePlaces } from '../report/leaderboard.ts';
import { reportGone } from './report.ts';
import { strikeMessage } from './strike.ts';

/** An older week has lost the weeks that improvement is measured from. */
const WEEKS_SHOWN = WEEKS_KEPT - BASELINE_WEEKS;

async function findWeek({ store }: Context, guildId: string, isIt: (week: Week, weeksAgo: number) => boolean) {
  const server = await serverOf(store, guildId);
  const week = weeksOf(server.calendar, Date.now())
    .slice(0, WEEKS_SHOWN + 1)
    .find(isIt);
  if (week) return { server, week };
  throw new Refusal('week-gone', TEXT.leaderboard.weekGone(WEEKS_SHOWN));
}

function ownPlaces(standings: Standings, { memberId, member, language }: Context): string {
  if (member.isOptedOut) return TEXT.leaderboard.optedOut[language];
  return [bold(TEXT.leaderboard.yourPlaces[language]), ...describePlaces(standings, memberId, language)].join('\n');
}

export const leaderboard: Command = {
  name: LEADERBOARD,
  definitions: [
    {
      name: LEADERBOARD,
      ...described(TEXT.leaderboard.description),
      contexts: [InteractionContextType.Guild],
      options: [
        {
          type: ApplicationCommandOptionType.Integer,
          ...named(TEXT.leaderboard.options.weeksAgo),
          ...described(TEXT.leaderboard.options.weeksAgoHelp),
          min_value: 0,
          max_value: WEEKS_SHOWN,
        },
        {
          type: ApplicationCommandOptionType.User,
          ...named(TEXT.leaderboard.options.strike),
          ...described(TEXT.leaderboard.options.strikeHelp),
        },
      ],
    },
  ],

  async slash(interaction, context) {
    const { store, language, reply } = context;
    const target = interaction.options.getUser('strike');
    const weeksAgo = interaction.options.getInteger('weeks-ago') ?? 0;
    const guildId = target ? checkManagesServer(interaction) : checkInServer(interaction);
    if (target) await interaction.deferReply({ flags: MessageFlags.Ephemeral });
    else await reply.acknowledge();

    const { server, week } = await findWeek(context, guildId, (_, index) => index === weeksAgo);
    if (target) return reply.show(await strikeMessage(context, guildId, target.id, week));
    const standings = await standingsOf(store, guildId, server, week);
    const content = standings.active.length > 0 ? ownPlaces(standings, context) : '';
    await sendLeaderboard(standings, language, [], (draft) => reply.show({ ...draft, content }));
  },

  async button(interaction, context) {
    const { store, reply } = context;
    const guildId = checkInServer(interaction);
    const [action, key = ''] = parseCustomId(interaction.customId).parts;
    await interaction.deferReply({ flags: MessageFlags.Ephemeral });
    if (action === 'game') {
      const stored = await store.reports.get(key);
      if (!stored) throw reportGone();
      return reply.show(await reportMessage(stored, key, context));
    }
    const { server, week } = await findWeek(context, guildId, ({ end }) => end === Number(key));
    await reply.show({ content: ownPlaces(await standingsOf(store, guildId, server, week), context) });
  },
};
