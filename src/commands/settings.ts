import {
  type APIApplicationCommandSubcommandOption,
  ApplicationCommandOptionType,
  bold,
  ChannelType,
  type ChatInputCommandInteraction,
  channelMention,
  MessageFlags,
  TimestampStyles,
  time,
} from 'discord.js';
import { type Command, type Context, choiceOption, described, named } from '../bot/command.ts';
import { MAX_CHOICES } from '../bot/components.ts';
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
import { changeMember } from '../club/members.ts';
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
import { type Member, NEW_MEMBER, NEW_SERVER, type Server } from '../store/records.ts';
import { dayName } from '../views/text/leaderboard.ts';

const LANGUAGE_CHOICES = Object.fromEntries(
  LANGUAGES.map((language) => [language, { name: languageName(language) }]),
) as Record<Language, { name: Localized }>;

/** A heading, and a line for each setting with its value, which is already escaped. */
function settingLines(
  heading: Localized,
  rows: [name: Localized, value: Localized | string][],
  language: Language,
): string[] {
  const colon = TEXT.punctuation.colon[language];
  return [
    bold(heading[language]),
    ...rows.map(([name, value]) => `- ${name[language]}${colon}${typeof value === 'string' ? value : value[language]}`),
  ];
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

const PIECES = { kanji: { name: TEXT.settings.pieces.kanji }, letters: { name: TEXT.settings.pieces.letters } };

const MEMBER_SETTINGS: APIApplicationCommandSubcommandOption = {
  type: ApplicationCommandOptionType.Subcommand,
  name: 'me',
  ...described(TEXT.settings.memberDescription),
  options: [
    {
      type: ApplicationCommandOptionType.String,
      ...named(TEXT.settings.options.names),
      ...described(TEXT.settings.options.namesHelp(NO_NAMES)),
      max_length: MAX_NAMES_LENGTH,
    },
    choiceOption(TEXT.settings.options.language, TEXT.settings.options.languageHelp, MEMBER_LANGUAGES),
    choiceOption(TEXT.settings.options.notation, TEXT.settings.options.notationHelp, NOTATIONS),
    choiceOption(TEXT.settings.options.pieces, TEXT.settings.options.piecesHelp, PIECES),
    {
      type: ApplicationCommandOptionType.Boolean,
      ...named(TEXT.settings.options.private),
      ...described(TEXT.settings.options.privateHelp),
    },
    {
      type: ApplicationCommandOptionType.Boolean,
      ...named(TEXT.settings.options.leaderboard),
      ...described(TEXT.settings.options.leaderboardHelp),
    },
  ],
};

/** Each is read as a record's is, so a rank after it does no harm. */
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
  function chosen<Key extends string>(option: string, table: Record<Key, unknown>) {
    const asked = options.getString(option);
    return asked === null ? {} : { [option]: choose(option, asked, table) === 'auto' ? undefined : asked };
  }
  const [names, isPrivate, isListed] = [
    options.getString('names'),
    options.getBoolean('private'),
    options.getBoolean('leaderboard'),
  ];
  return {
    ...chosen('language', MEMBER_LANGUAGES),
    ...chosen('notation', NOTATIONS),
    ...chosen('pieces', PIECES),
    ...(names !== null && { siteNames: parseNames(names) }),
    ...(isPrivate !== null && { isPrivate }),
    ...(isListed !== null && { isOptedOut: !isListed }),
  };
}

function describeMember(member: Member, language: Language): string[] {
  const names = plainTextWithin(member.siteNames.join(', '), 2 * MAX_NAMES_LENGTH);
  const profile = member.isPrivate ? TEXT.settings.profilePrivate : TEXT.settings.profileShown;
  return settingLines(
    TEXT.settings.memberHeading,
    [
      [TEXT.settings.rows.siteNames, TEXT.settings.siteNames(names)],
      [TEXT.settings.rows.language, MEMBER_LANGUAGES[member.language ?? 'auto'].name],
      [TEXT.settings.rows.notation, NOTATIONS[member.notation ?? 'auto'].name],
      [TEXT.settings.rows.pieces, PIECES[member.pieces ?? 'kanji'].name],
      [TEXT.settings.rows.profile, profile],
      [TEXT.settings.rows.leaderboards, member.isOptedOut ? TEXT.settings.optedOut : TEXT.settings.takingPart],
    ],
    language,
  );
}

/** Looking stores nothing. */
async function setMember(interaction: ChatInputCommandInteraction, { store, memberId }: Context): Promise<string[]> {
  const changes = memberChangesIn(interaction);
  const isLooking = Object.keys(changes).length === 0;
  const member = isLooking
    ? ((await store.members.get(memberId)) ?? NEW_MEMBER)
    : await changeMember(store, memberId, changes);
  return describeMember(member, member.language ?? languageOf(interaction.locale));
}

const MAX_ZONE_LENGTH = 64;
const LAST_HOUR = 23;
const DAY_IDS = ['sunday', 'monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday'];
const DAYS = Object.fromEntries(
  DAY_IDS.map((id, day) => [id, { name: localize((language) => dayName(day, language)) }]),
);

const GAMES = {
  all: { name: TEXT.settings.allGames },
  matches: { name: TEXT.settings.matchesOnly },
};

const SERVER_SETTINGS: APIApplicationCommandSubcommandOption = {
  type: ApplicationCommandOptionType.Subcommand,
  name: 'server',
  ...described(TEXT.settings.serverDescription),
  options: [
    {
      type: ApplicationCommandOptionType.Channel,
      ...named(TEXT.settings.options.channel),
      ...described(TEXT.settings.options.channelHelp),
      channel_types: [ChannelType.GuildText, ChannelType.GuildAnnouncement],
    },
    choiceOption(TEXT.settings.options.day, TEXT.settings.options.dayHelp, DAYS),
    {
      type: ApplicationCommandOptionType.Integer,
      ...named(TEXT.settings.options.hour),
      ...described(TEXT.settings.options.hourHelp(LAST_HOUR)),
      min_value: 0,
      max_value: LAST_HOUR,
    },
    {
      type: ApplicationCommandOptionType.String,
      ...named(TEXT.settings.options.timezone),
      ...described(TEXT.settings.options.timezoneHelp),
      autocomplete: true,
      max_length: MAX_ZONE_LENGTH,
    },
    choiceOption(TEXT.settings.options.language, TEXT.settings.options.postLanguageHelp, LANGUAGE_CHOICES),
    choiceOption(TEXT.settings.options.games, TEXT.settings.options.gamesHelp, GAMES),
    {
      type: ApplicationCommandOptionType.Boolean,
      ...named(TEXT.settings.options.post),
      ...described(TEXT.settings.options.postHelp),
    },
  ],
};

function parseZone(text: string): string {
  const [zone, quoted] = [timeZoneNamed(text), shorten(text, MAX_ZONE_LENGTH)];
  if (zone) return zone;
  throw new Refusal('unknown-time-zone', TEXT.settings.unknownTimeZone(quoted));
}

function checkHour(hour: number): number {
  if (hour >= 0 && hour <= LAST_HOUR) return hour;
  throw new Refusal('bad-hour', TEXT.settings.badHour(LAST_HOUR));
}

function serverChangesIn({ options, channelId: here }: ChatInputCommandInteraction, { post }: Server): ServerChanges {
  const read = <T>(option: string, parse: (text: string) => T) => {
    const value = options.get(option)?.value;
    return value === undefined ? undefined : parse(String(value));
  };
  const isPosted = options.getBoolean('post');
  return {
    channelId: isPosted === false ? null : (read('channel', String) ?? (isPosted && !post ? here : undefined)),
    day: read('day', (text) => DAY_IDS.indexOf(choose('day', text, DAYS))),
    hour: read('hour', (text) => checkHour(Number(text))),
    timeZone: read('timezone', parseZone),
    language: read('language', (text) => choose('language', text, LANGUAGE_CHOICES)),
    countsPosted: read('games', (text) => choose('games', text, GAMES) === 'all'),
  };
}

function describeServer({ calendar, post, problem, ...server }: Server, language: Language): string[] {
  const { day, hour, timeZone } = calendar.schedule;
  const [name, zone] = [dayName(day, language), plainText(timeZone)];
  const end = time(new Date(weeksOf(calendar, Date.now())[0].end), TimestampStyles.FullDateShortTime);
  const channel = post && channelMention(post.channelId);
  const lines = settingLines(
    TEXT.settings.serverHeading,
    [
      [TEXT.settings.rows.weeklyPost, TEXT.settings.weeklyPost(channel)],
      [TEXT.settings.rows.weekEnds, TEXT.settings.weekEnds(name, hour, zone)],
      [TEXT.settings.rows.thisWeekEnds, end],
      [TEXT.settings.rows.language, LANGUAGE_CHOICES[server.language].name],
      [TEXT.settings.rows.games, GAMES[server.countsPosted ? 'all' : 'matches'].name],
    ],
    language,
  );
  return problem ? [...lines, TEXT.settings.problems[problem][language]] : lines;
}

async function setServer(
  interaction: ChatInputCommandInteraction,
  guildId: string,
  { store, language }: Context,
): Promise<string[]> {
  const known = await serverOf(store, guildId);
  const changes = serverChangesIn(interaction, known);
  if (Object.values(changes).every((value) => value === undefined)) return describeServer(known, language);
  if (changes.channelId) await postingChannel(interaction.client, changes.channelId);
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
