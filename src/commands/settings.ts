import {
  type APIApplicationCommandChannelOption,
  type APIApplicationCommandSubcommandOption,
  bold,
  ChannelType,
  type ChatInputCommandInteraction,
  channelMention,
  MessageFlags,
  ApplicationCommandOptionType as OptionType,
  TimestampStyles,
  time,
} from 'discord.js';
import { type Command, type Context, choiceOption, described, option } from '../bot/command.ts';
import { MAX_CHOICES, PIECE_SETS } from '../bot/components.ts';
import { checkManagesServer, postingChannel } from '../bot/permissions.ts';
import { plainText, plainTextWithin } from '../bot/plain-text.ts';
import {
  changedServer,
  type ServerChanges,
  serverOf,
  timeZoneNamed,
  weeksOf,
  zonesLike,
} from '../club/leaderboard/calendar.ts';
import { changeMember, memberOf } from '../club/members.ts';
import { parsePlayer } from '../kifu/headers.ts';
import {
  LANGUAGES,
  type Language,
  type Localized,
  languageName,
  languageOf,
  localize,
  TEXT,
} from '../locales/index.ts';
import { choose } from '../play/match/terms.ts';
import { Refusal } from '../shared/refusal.ts';
import { printable, shorten } from '../shared/text.ts';
import { type Member, NEW_SERVER, type Server } from '../store/records.ts';
import { dayName } from '../views/text/leaderboard.ts';

const LANGUAGE_CHOICES = Object.fromEntries(
  LANGUAGES.map((language) => [language, { name: languageName(language) }]),
) as Record<Language, { name: Localized }>;

const OPTIONS = TEXT.settings.options;

type Values = Partial<Record<keyof typeof TEXT.settings.rows, Localized>>;

/** A heading, and a line for each setting. The values are already escaped. */
function listSettings(heading: Localized, values: Values, language: Language): string {
  const lines = Object.entries(values).map(([row, value]) => {
    return `- ${TEXT.settings.rows[row as keyof Values][language]}${TEXT.punctuation.colon[language]}${value[language]}`;
  });
  return [bold(heading[language]), ...lines].join('\n');
}

const MAX_NAMES = 10;
const MAX_NAMES_LENGTH = 400;
const NO_NAMES = '-';

const MEMBER_LANGUAGES = { auto: { name: TEXT.settings.sameAsDiscord }, ...LANGUAGE_CHOICES };

const NOTATIONS = {
  auto: { name: TEXT.settings.notations.auto },
  japanese: { name: TEXT.settings.notations.japanese },
  western: { name: TEXT.settings.notations.western },
};

const MEMBER_PIECES = { auto: { name: TEXT.settings.sameAsServer }, ...PIECE_SETS };

const MEMBER_SETTINGS: APIApplicationCommandSubcommandOption = {
  type: OptionType.Subcommand,
  name: 'me',
  ...described(TEXT.settings.memberDescription),
  options: [
    { ...option(OptionType.String, OPTIONS.names, OPTIONS.namesHelp(NO_NAMES)), max_length: MAX_NAMES_LENGTH },
    choiceOption(OPTIONS.language, OPTIONS.languageHelp, MEMBER_LANGUAGES),
    choiceOption(OPTIONS.notation, OPTIONS.notationHelp, NOTATIONS),
    choiceOption(OPTIONS.pieces, OPTIONS.piecesHelp, MEMBER_PIECES),
    option(OptionType.Boolean, OPTIONS.private, OPTIONS.privateHelp),
    option(OptionType.Boolean, OPTIONS.leaderboard, OPTIONS.leaderboardHelp),
    option(OptionType.Boolean, OPTIONS.sharePuzzles, OPTIONS.sharePuzzlesHelp),
  ],
};

/** Names are parsed as in a game record, so a rank after a name is dropped. */
function parseNames(text: string): string[] {
  const written = text
    .split(/[,，、]/)
    .map(printable)
    .filter((name) => name.normalize('NFKC') !== NO_NAMES);
  const names = [...new Set(written.flatMap((name) => parsePlayer(name).name ?? []))];
  if (names.length <= MAX_NAMES && text.length <= MAX_NAMES_LENGTH) return names;
  throw new Refusal('too-many-names', TEXT.settings.tooManyNames(MAX_NAMES, MAX_NAMES_LENGTH));
}

function memberChangesIn({ options }: ChatInputCommandInteraction): Partial<Member> {
  function chosen<Key extends string>(name: string, table: Record<Key, unknown>) {
    const asked = options.getString(name);
    return asked === null ? {} : { [name]: choose(name, asked, table) === 'auto' ? undefined : asked };
  }
  const names = options.getString('names');
  const isPrivate = options.getBoolean('private');
  const isListed = options.getBoolean('leaderboard');
  const sharesPuzzles = options.getBoolean('share-puzzles');
  return {
    ...chosen('language', MEMBER_LANGUAGES),
    ...chosen('notation', NOTATIONS),
    ...chosen('pieces', MEMBER_PIECES),
    ...(names !== null && { siteNames: parseNames(names) }),
    ...(isPrivate !== null && { isPrivate }),
    ...(isListed !== null && { isOptedOut: !isListed }),
    ...(sharesPuzzles !== null && { sharesPuzzles }),
  };
}

/** With no options it only shows the settings, and stores nothing. */
async function setMember(interaction: ChatInputCommandInteraction, { store, memberId }: Context): Promise<string> {
  const changes = memberChangesIn(interaction);
  const isChanged = Object.keys(changes).length > 0;
  const member = isChanged ? await changeMember(store, memberId, changes) : await memberOf(store, memberId);
  const values = {
    siteNames: TEXT.settings.siteNames(plainTextWithin(member.siteNames.join(', '), 2 * MAX_NAMES_LENGTH)),
    language: MEMBER_LANGUAGES[member.language ?? 'auto'].name,
    notation: NOTATIONS[member.notation ?? 'auto'].name,
    pieces: MEMBER_PIECES[member.pieces ?? 'auto'].name,
    profile: member.isPrivate ? TEXT.settings.profilePrivate : TEXT.settings.profileShown,
    leaderboards: member.isOptedOut ? TEXT.settings.optedOut : TEXT.settings.takingPart,
    puzzles: member.sharesPuzzles ? TEXT.settings.puzzlesShared : TEXT.settings.puzzlesKept,
  };
  return listSettings(TEXT.settings.memberHeading, values, member.language ?? languageOf(interaction.locale));
}

const MAX_ZONE_LENGTH = 64;
const LAST_HOUR = 23;
const DAY_IDS = ['sunday', 'monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday'];
const DAYS = Object.fromEntries(
  DAY_IDS.map((id, day) => [id, { name: localize((language) => dayName(day, language)) }]),
);

const GAMES = { all: { name: TEXT.settings.allGames }, matches: { name: TEXT.settings.matchesOnly } };

const channelOption = (name: Localized, help: Localized): APIApplicationCommandChannelOption => ({
  ...option(OptionType.Channel, name, help),
  channel_types: [ChannelType.GuildText, ChannelType.GuildAnnouncement],
});

const SERVER_SETTINGS: APIApplicationCommandSubcommandOption = {
  type: OptionType.Subcommand,
  name: 'server',
  ...described(TEXT.settings.serverDescription),
  options: [
    channelOption(OPTIONS.channel, OPTIONS.channelHelp),
    choiceOption(OPTIONS.day, OPTIONS.dayHelp, DAYS),
    { ...option(OptionType.Integer, OPTIONS.hour, OPTIONS.hourHelp(LAST_HOUR)), min_value: 0, max_value: LAST_HOUR },
    {
      ...option(OptionType.String, OPTIONS.timezone, OPTIONS.timezoneHelp),
      autocomplete: true,
      max_length: MAX_ZONE_LENGTH,
    },
    choiceOption(OPTIONS.language, OPTIONS.postLanguageHelp, LANGUAGE_CHOICES),
    choiceOption(OPTIONS.games, OPTIONS.gamesHelp, GAMES),
    option(OptionType.Boolean, OPTIONS.post, OPTIONS.postHelp),
    choiceOption(OPTIONS.pieces, OPTIONS.serverPiecesHelp, PIECE_SETS),
    channelOption(OPTIONS.puzzleChannel, OPTIONS.puzzleChannelHelp),
    option(OptionType.Boolean, OPTIONS.puzzle, OPTIONS.puzzleHelp),
  ],
};

function parseZone(text: string): string {
  const zone = timeZoneNamed(text);
  if (zone) return zone;
  throw new Refusal('unknown-time-zone', TEXT.settings.unknownTimeZone(shorten(text, MAX_ZONE_LENGTH)));
}

function checkHour(hour: number): number {
  if (hour >= 0 && hour <= LAST_HOUR) return hour;
  throw new Refusal('bad-hour', TEXT.settings.badHour(LAST_HOUR));
}

function serverChangesIn(
  { options, channelId: here }: ChatInputCommandInteraction,
  { post, dailyPuzzle }: Server,
): ServerChanges {
  const read = <T>(name: string, parse: (text: string) => T) => {
    const value = options.get(name)?.value;
    return value === undefined ? undefined : parse(String(value));
  };
  /** A post that is turned on with no channel named goes where the command was used. */
  function channel(name: string, switchName: string, isRunning: boolean) {
    const isOn = options.getBoolean(switchName);
    return isOn === false ? null : (read(name, String) ?? (isOn && !isRunning ? here : undefined));
  }
  return {
    channelId: channel('channel', 'post', Boolean(post)),
    puzzleChannelId: channel('puzzle-channel', 'puzzle', Boolean(dailyPuzzle)),
    pieces: read('pieces', (text) => choose('pieces', text, PIECE_SETS)),
    day: read('day', (text) => DAY_IDS.indexOf(choose('day', text, DAYS))),
    hour: read('hour', (text) => checkHour(Number(text))),
    timeZone: read('timezone', parseZone),
    language: read('language', (text) => choose('language', text, LANGUAGE_CHOICES)),
    countsPosted: read('games', (text) => choose('games', text, GAMES) === 'all'),
  };
}

function describeServer({ calendar, post, dailyPuzzle, problem, ...server }: Server, language: Language): string {
  const { day, hour, timeZone } = calendar.schedule;
  const end = new Date(weeksOf(calendar, Date.now())[0].end);
  const values = {
    weeklyPost: TEXT.settings.weeklyPost(post && channelMention(post.channelId)),
    weekEnds: TEXT.settings.weekEnds(dayName(day, language), hour, plainText(timeZone)),
    thisWeekEnds: localize(() => time(end, TimestampStyles.FullDateShortTime)),
    language: LANGUAGE_CHOICES[server.language].name,
    games: GAMES[server.countsPosted ? 'all' : 'matches'].name,
    dailyPuzzle: TEXT.settings.dailyPuzzle(dailyPuzzle ? channelMention(dailyPuzzle.channelId) : null, hour),
    pieces: PIECE_SETS[server.pieces ?? 'kanji'].name,
  };
  const list = listSettings(TEXT.settings.serverHeading, values, language);
  return problem ? `${list}\n${TEXT.settings.problems[problem][language]}` : list;
}

async function setServer(interaction: ChatInputCommandInteraction, guildId: string, { store, language }: Context) {
  const known = await serverOf(store, guildId);
  const changes = serverChangesIn(interaction, known);
  if (Object.values(changes).every((value) => value === undefined)) return describeServer(known, language);
  for (const channelId of [changes.channelId, changes.puzzleChannelId])
    if (channelId) await postingChannel(interaction.client, channelId);
  const server = await store.servers.update(guildId, (stored) => {
    // A club starts with the language of whoever sets it up, and with that language's usual time zone.
    const start = () => changedServer(NEW_SERVER, { language, timeZone: TEXT.language.timeZone[language] }, Date.now());
    return changedServer(stored ?? start(), changes, Date.now());
  });
  return describeServer(server, language);
}

export const settings: Command = {
  name: 'settings',
  definitions: [
    { name: 'settings', ...described(TEXT.settings.description), options: [MEMBER_SETTINGS, SERVER_SETTINGS] },
  ],

  async slash(interaction, context) {
    const guildId = interaction.options.getSubcommand(false) === 'server' && checkManagesServer(interaction);
    await interaction.deferReply({ flags: MessageFlags.Ephemeral });
    const content = await (guildId ? setServer(interaction, guildId, context) : setMember(interaction, context));
    await context.reply.show({ content });
  },

  autocomplete: ({ options }) =>
    zonesLike(options.getFocused())
      .slice(0, MAX_CHOICES)
      .map((zone) => ({ name: zone, value: zone })),
};
