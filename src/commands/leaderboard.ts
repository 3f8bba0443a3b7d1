import {
  ApplicationCommandOptionType,
  type ButtonInteraction,
  ButtonStyle,
  bold,
  type ChatInputCommandInteraction,
  InteractionContextType,
  MessageFlags,
  type StringSelectMenuInteraction,
  userMention,
} from 'discord.js';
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
import { buttonRow, MAX_CHOICES, selectRow } from '../bot/components.ts';
import { LEADERBOARD, sendLeaderboard } from '../bot/leaderboard.ts';
import { checkInServer, checkManagesServer } from '../bot/permissions.ts';
import { reportMessage } from '../bot/report/message.ts';
import { isIn, monthOf, serverOf, type Week, weeksOf } from '../club/leaderboard/calendar.ts';
import { changeEntries, entriesIn } from '../club/leaderboard/entries.ts';
import { BASELINE_WEEKS, type Period, type Standings, standingsOf } from '../club/leaderboard/standings.ts';
import { memberOf } from '../club/members.ts';
import { bestSolvers } from '../club/puzzles/solvers.ts';
import { clubRatings } from '../club/rating/table.ts';
import { TEXT } from '../locales/index.ts';
import { choose } from '../play/match/terms.ts';
import { Refusal } from '../shared/refusal.ts';
import { opponentOf } from '../shogi/game.ts';
import { reportGone } from '../store/collections/reports.ts';
import { type Entry, WEEKS_KEPT } from '../store/records.ts';
import { tidyName } from '../views/text/game.ts';
import { describePlaces, formatTime } from '../views/text/leaderboard.ts';
import { leaderboardCsv } from '../views/text/leaderboard-csv.ts';
import { describePlayed } from '../views/text/profile.ts';

const NAME = 'strike';
/** Discord's limit for an option's label. */
const MAX_LABEL_LENGTH = 100;

/** One page of one member's entries in one period. The first page has the latest. */
interface StrikeList {
  guildId: string;
  memberId: string;
  week: Week;
  page: number;
}

const entriesOf = async ({ store }: Context, { guildId, memberId, week }: StrikeList) =>
  (await entriesIn(store, guildId, week)).filter((entry) => entry.memberId === memberId && !entry.isHidden);

async function showReport(context: Context, reportId: string): Promise<void> {
  const stored = await context.store.reports.get(reportId);
  if (!stored || (await memberOf(context.store, stored.memberId)).isOptedOut) throw reportGone();
  await context.reply.show(await reportMessage(stored, reportId, context));
}

/** The opponent's name is read from the report, so that it is gone when the report is. */
async function describeEntry({ store, language }: Context, entry: Entry, timeZone: string) {
  const game = (await store.reports.get(entry.reportId))?.report.game;
  const opponent = tidyName(game?.[opponentOf(entry.side)].name);
  const entered = formatTime(entry.enteredAt, language, timeZone);
  const title = opponent ? TEXT.strike.against(entered, opponent)[language] : entered;
  const description = describePlayed({ ...entry, hasWon: game?.winner ? game.winner === entry.side : null }, language);
  return { entry, title, description, hasReport: game !== undefined };
}

/** An admin's private list of entries, to read their reports, strike them or put them back. */
async function showStrikeList(context: Context, list: StrikeList): Promise<void> {
  const { store, language, reply } = context;
  const { guildId, memberId, week } = list;
  const { timeZone } = (await serverOf(store, guildId)).calendar.schedule;
  const own = await entriesOf(context, list);
  const [who, struck] = [userMention(memberId), own.filter(({ isStruck }) => isStruck).length];
  const content = TEXT.strike.summary(who, own.length, struck)[language];
  if (own.length === 0) return reply.show({ content, components: [] });

  const lastPage = Math.ceil(own.length / MAX_CHOICES) - 1;
  const page = Math.min(list.page, lastPage);
  const listed = own.toReversed().slice(page * MAX_CHOICES, (page + 1) * MAX_CHOICES);
  const games = await Promise.all(listed.map((entry) => describeEntry(context, entry, timeZone)));
  const idOf = (action: string, to = page) => makeCustomId(NAME, memberId, week.start, week.end, action, to);
  const labelOf = (text: string) => text.slice(0, MAX_LABEL_LENGTH).replace(/\p{Cs}/u, '');
  const changes = games.map(({ entry, title, description }) => ({
    value: makeCustomId(entry.isStruck ? 'restore' : 'strike', entry.id),
    label: labelOf((entry.isStruck ? TEXT.strike.restore(title) : TEXT.strike.strike(title))[language]),
    description,
  }));
  const reports = games
    .filter(({ hasReport }) => hasReport)
    .map(({ entry, title, description }) => ({
      value: makeCustomId('open', entry.id),
      label: labelOf(title),
      description,
    }));
  const components = [
    selectRow(idOf('games'), TEXT.strike.chooseGame[language], changes),
    ...(reports.length > 0 ? [selectRow(idOf('reports'), TEXT.strike.openReport[language], reports)] : []),
    buttonRow([
      { label: TEXT.strike.strikeAll[language], id: idOf('strike'), style: ButtonStyle.Danger },
      { label: TEXT.strike.restoreAll[language], id: idOf('restore') },
      ...(page > 0 ? [{ label: TEXT.strike.newer[language], id: idOf('page', page - 1) }] : []),
      ...(page < lastPage ? [{ label: TEXT.strike.older[language], id: idOf('page', page + 1) }] : []),
    ]),
  ];
  await reply.show({ content, components });
}

async function useControl(click: ButtonInteraction | StringSelectMenuInteraction, context: Context): Promise<void> {
  const guildId = checkManagesServer(click);
  const [memberId = '', start, end, pressed = '', page = 0] = parseCustomId(click.customId).parts;
  const { command: action, parts } = parseCustomId(click.isButton() ? pressed : (click.values[0] ?? ''));
  const list = { guildId, memberId, week: { start: Number(start), end: Number(end) }, page: Number(page) };
  const isChosen = (entry: Entry) =>
    entry.memberId === memberId && isIn(list.week, entry.enteredAt) && entry.id === (parts[0] ?? entry.id);
  if (action === 'open') {
    await click.deferReply({ flags: MessageFlags.Ephemeral });
    const entry = (await entriesOf(context, list)).find(isChosen);
    if (!entry) throw reportGone();
    return showReport(context, entry.reportId);
  }
  await click.deferUpdate();
  if (action !== 'page')
    await changeEntries(context.store, guildId, isChosen, (entry) => ({ ...entry, isStruck: action === 'strike' }));
  await showStrikeList(context, list);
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

const PERIODS = {
  week: { name: TEXT.leaderboard.periodChoices.week },
  month: { name: TEXT.leaderboard.periodChoices.month },
  'last-month': { name: TEXT.leaderboard.periodChoices['last-month'] },
};

/** Stored entries reach back to the weeks before last month, and no further. */
function periodAsked({ options }: ChatInputCommandInteraction): { period: Period; ago: number } {
  const asked = choose('period', options.getString('period') ?? 'week', PERIODS);
  const weeksAgo = options.getInteger('weeks-ago');
  if (asked === 'week') return { period: 'week', ago: weeksAgo ?? 0 };
  if (weeksAgo !== null) throw new Refusal('weeks-or-month', TEXT.leaderboard.weeksOrMonth);
  return { period: 'month', ago: asked === 'month' ? 0 : 1 };
}

async function findMonth({ store }: Context, guildId: string, monthsAgo: number) {
  const server = await serverOf(store, guildId);
  return { server, week: monthOf(server.calendar.schedule.timeZone, Date.now(), monthsAgo) };
}

function csvName({ period, week, timeZone }: Standings): string {
  // Swedish writes a date as 2027-01-04.
  return `leaderboard-${period}-${new Intl.DateTimeFormat('sv', { timeZone }).format(week.start)}.csv`;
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
        choiceOption(TEXT.leaderboard.options.period, TEXT.leaderboard.options.periodHelp, PERIODS),
        option(ApplicationCommandOptionType.Boolean, TEXT.leaderboard.options.csv, TEXT.leaderboard.options.csvHelp),
      ],
    },
  ],

  async slash(interaction, context) {
    const { store, language, reply } = context;
    const target = interaction.options.getUser('strike');
    const wantsCsv = interaction.options.getBoolean('csv');
    const guildId = target || wantsCsv ? checkManagesServer(interaction) : checkInServer(interaction);
    if (target && wantsCsv) throw new Refusal('strike-or-csv', TEXT.leaderboard.strikeOrCsv);
    const { period, ago } = periodAsked(interaction);
    if (target || wantsCsv) await interaction.deferReply({ flags: MessageFlags.Ephemeral });
    else await reply.acknowledge();

    const { server, week } = await (period === 'month'
      ? findMonth(context, guildId, ago)
      : findWeek(context, guildId, (_, index) => index === ago));
    if (target) return showStrikeList(context, { guildId, memberId: target.id, week, page: 0 });
    const ratings = ago === 0 ? await clubRatings(store, guildId) : [];
    const standings = { ...(await standingsOf(store, guildId, server, week, period)), ratings };
    if (wantsCsv) {
      const attachment = leaderboardCsv({ ...standings, solvers: await bestSolvers(store, guildId, week) }, language);
      return reply.show({ files: [{ name: csvName(standings), attachment }] });
    }
    const content = standings.active.length + ratings.length > 0 ? ownPlaces(standings, context) : '';
    await sendLeaderboard(standings, language, [], (draft) => reply.show({ ...draft, content }));
  },

  async button(interaction, context) {
    const { store, reply } = context;
    const guildId = checkInServer(interaction);
    const [action, key = ''] = parseCustomId(interaction.customId).parts;
    await interaction.deferReply({ flags: MessageFlags.Ephemeral });
    if (action === 'game') return showReport(context, key);
    const { server, week } = await findWeek(context, guildId, ({ end }) => end === Number(key));
    const standings = {
      ...(await standingsOf(store, guildId, server, week)),
      ratings: await clubRatings(store, guildId),
    };
    await reply.show({ content: ownPlaces(standings, context) });
  },
};
