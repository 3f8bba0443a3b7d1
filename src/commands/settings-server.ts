import {
  type APIApplicationCommandSubcommandOption,
  ApplicationCommandOptionType,
  ChannelType,
  type ChatInputCommandInteraction,
  channelMention,
  TimestampStyles,
  time,
} from 'discord.js';
import { weeksOf } from '../analysis/weeks.ts';
import { type Context, choiceOption, described, named } from '../bot/command.ts';
import { postingChannel } from '../bot/noticeboard.ts';
import { plainText } from '../bot/plain-text.ts';
import { changedServer, type ServerChanges, serverOf, timeZoneNamed } from '../club/servers.ts';
import type { Language } from '../language.ts';
import { localize, TEXT } from '../language.ts';
import { choose } from '../play/terms.ts';
import { Refusal } from '../refusal.ts';
import { dayName } from '../report/dates.ts';
import { shorten } from '../report/text.ts';
import { NEW_SERVER, type Server } from '../store/records.ts';
import { LANGUAGE_CHOICES, settingLines } from './setting-words.ts';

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

export const SERVER_SETTINGS: APIApplicationCommandSubcommandOption = {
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

function changesIn({ options, channelId: here }: ChatInputCommandInteraction, { post }: Server): ServerChanges {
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

export async function setServer(
  interaction: ChatInputCommandInteraction,
  guildId: string,
  { store, language }: Context,
): Promise<string[]> {
  const known = await serverOf(store, guildId);
  const changes = changesIn(interaction, known);
  if (Object.values(changes).every((value) => value === undefined)) return describeServer(known, language);
  if (changes.channelId) await postingChannel(interaction.client, changes.channelId);
  const server = await store.servers.update(guildId, (stored) => {
    // A club starts with the language of whoever sets it up, and with that language's usual time zone.
    const start = () => changedServer(NEW_SERVER, { language, timeZone: TEXT.language.timeZone[language] }, Date.now());
    return changedServer(stored ?? start(), changes, Date.now());
  });
  return describeServer(server, language);
}
