import {
  ApplicationCommandOptionType,
  type ButtonInteraction,
  ButtonStyle,
  bold,
  InteractionContextType,
  MessageFlags,
  type StringSelectMenuInteraction,
  userMention,
} from 'discord.js';
import { type Command, type Context, described, makeCustomId, named, parseCustomId } from '../bot/command.ts';
import { buttonRow, MAX_CHOICES, selectRow } from '../bot/components.ts';
import { LEADERBOARD, sendLeaderboard } from '../bot/leaderboard.ts';
import { checkInServer, checkManagesServer } from '../bot/permissions.ts';
import { reportMessage } from '../bot/report/message.ts';
import { isIn, serverOf, type Week, weeksOf } from '../club/leaderboard/calendar.ts';
import { changeEntries, entriesIn } from '../club/leaderboard/entries.ts';
import { BASELINE_WEEKS, type Standings, standingsOf } from '../club/leaderboard/standings.ts';
import { memberOf } from '../club/members.ts';
import { TEXT } from '../locales/index.ts';
import { split } from '../shared/arrays.ts';
import { Refusal } from '../shared/refusal.ts';
import { type Entry, WEEKS_KEPT } from '../store/records.ts';
import { describePlaces, formatTime } from '../views/text/leaderboard.ts';
import { describePlayed } from '../views/text/profile.ts';
import { reportGone } from './report.ts';

const NAME = 'strike';
/** The fifth row has the buttons. */
const MAX_LISTED = 4 * MAX_CHOICES;

/** An admin's private list of one member's entries in one week, to strike them or put them back. */
async function showStrikeList({ store, language, reply }: Context, guildId: string, memberId: string, week: Week) {
  const { timeZone } = (await serverOf(store, guildId)).calendar.schedule;
  const own = (await entriesIn(store, guildId, week)).filter((entry) => entry.memberId === memberId && !entry.isHidden);
  const [who, struck] = [userMention(memberId), own.filter(({ isStruck }) => isStruck).length];
  const content = TEXT.strike.summary(who, own.length, struck)[language];
  if (own.length === 0) return reply.show({ content, components: [] });

  const idOf = (action: string | number) => makeCustomId(NAME, memberId, week.start, week.end, action);
  const options = own.slice(-MAX_LISTED).map((entry) => {
    const entered = formatTime(entry.enteredAt, language, timeZone);
    return {
      value: makeCustomId(entry.isStruck ? 'restore' : 'strike', entry.id),
      label: (entry.isStruck ? TEXT.strike.restore(entered) : TEXT.strike.strike(entered))[language],
      description: describePlayed({ ...entry, hasWon: null }, language),
    };
  });
  const prompt = TEXT.strike.chooseGame[language];
  const all = buttonRow([
    { label: TEXT.strike.strikeAll[language], id: idOf('strike'), style: ButtonStyle.Danger },
    { label: TEXT.strike.restoreAll[language], id: idOf('restore') },
  ]);
  const menus = split(options, MAX_CHOICES).map((menu, index) => selectRow(idOf(index), prompt, menu));
  await reply.show({ content, components: [...menus, all] });
}

async function useControl(click: ButtonInteraction | StringSelectMenuInteraction, context: Context): Promise<void> {
  const guildId = checkManagesServer(click);
  await click.deferUpdate();
  const [memberId = '', start, end, pressed = ''] = parseCustomId(click.customId).parts;
  const chosen = parseCustomId(click.isButton() ? pressed : (click.values[0] ?? ''));
  const [gameId] = chosen.parts;
  const isStruck = chosen.command === 'strike';
  const week = { start: Number(start), end: Number(end) };
  const isChosen = (entry: Entry) =>
    entry.memberId === memberId && isIn(week, entry.enteredAt) && entry.id === (gameId ?? entry.id);
  await changeEntries(context.store, guildId, isChosen, (entry) => ({ ...entry, isStruck }));
  await showStrikeList(context, guildId, memberId, week);
}

export const strike: Command = { name: NAME, definitions: [], button: useControl, select: useControl };

/** An older week's improvement cannot be scored, since the weeks before it are no longer stored. */
const WEEKS_SHOWN = WEEKS_KEPT - BASELINE_WEEKS;

async function findWeek({ store }: Context, guildId: string, isIt: (week: Week, weeksAgo: number) => boolean) {
  const server = await serverOf(store, guildId);
  const week = weeksOf(server.calendar, Date.now()).find((each, ago) => ago <= WEEKS_SHOWN && isIt(each, ago));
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
    if (target) return showStrikeList(context, guildId, target.id, week);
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
      if (!stored || (await memberOf(store, stored.memberId)).isOptedOut) throw reportGone();
      return reply.show(await reportMessage(stored, key, context));
    }
    const { server, week } = await findWeek(context, guildId, ({ end }) => end === Number(key));
    await reply.show({ content: ownPlaces(await standingsOf(store, guildId, server, week), context) });
  },
};
