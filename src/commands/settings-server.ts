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
import type { Language, Localized } from '../language.ts';
import { choose } from '../play/terms.ts';
import { Refusal } from '../refusal.ts';
import { dayName } from '../report/dates.ts';
import { shorten } from '../report/text.ts';
import { NEW_SERVER, type PostProblem, type Server } from '../store/records.ts';
import { LANGUAGE_CHOICES, LANGUAGE_OPTION, settingLines } from './setting-words.ts';

const MAX_ZONE_LENGTH = 64;
const LAST_HOUR = 23;
const DAY_IDS = ['sunday', 'monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday'];
const DAYS = Object.fromEntries(
  DAY_IDS.map((id, day) => [id, { name: { en: dayName(day, 'en'), ja: dayName(day, 'ja') } }]),
);

const GAMES = {
  all: { name: { en: 'Matches against the bot, and posted games', ja: 'ボットとの対局と、投稿された棋譜' } },
  matches: { name: { en: 'Only matches against the bot', ja: 'ボットとの対局だけ' } },
};

const PROBLEMS: Record<PostProblem, Localized> = {
  'channel-gone': {
    en: '⚠️ The channel of the weekly post was deleted. Choose another to start it again.',
    ja: '⚠️ 投稿先のチャンネルが削除されました。別のチャンネルを指定すると再開します。',
  },
  'not-permitted': {
    en: '⚠️ I may not post in that channel. Give me View Channel, Send Messages, Embed Links and Attach Files there, and the post will follow.',
    ja: '⚠️ 投稿先のチャンネルに投稿できません。「チャンネルを見る」「メッセージを送信」「埋め込みリンク」「ファイルを添付」の権限が付くと投稿します。',
  },
};

export const SERVER_SETTINGS: APIApplicationCommandSubcommandOption = {
  type: ApplicationCommandOptionType.Subcommand,
  name: 'server',
  ...described({
    en: 'With Manage Server: show or change the weekly leaderboard',
    ja: 'サーバー管理者用：週間ランキングの設定を表示・変更します',
  }),
  options: [
    {
      type: ApplicationCommandOptionType.Channel,
      ...named({ en: 'channel', ja: 'チャンネル' }),
      ...described({ en: 'Where the leaderboard is posted each week', ja: '毎週ランキングを投稿するチャンネル' }),
      channel_types: [ChannelType.GuildText, ChannelType.GuildAnnouncement],
    },
    choiceOption(
      { en: 'day', ja: '曜日' },
      { en: 'The day on which a week ends and is posted', ja: '週を締めて投稿する曜日' },
      DAYS,
    ),
    {
      type: ApplicationCommandOptionType.Integer,
      ...named({ en: 'hour', ja: '時刻' }),
      ...described({ en: `The hour, 0 to ${LAST_HOUR}`, ja: `週を締めて投稿する時刻（0〜${LAST_HOUR}時）` }),
      min_value: 0,
      max_value: LAST_HOUR,
    },
    {
      type: ApplicationCommandOptionType.String,
      ...named({ en: 'timezone', ja: 'タイムゾーン' }),
      ...described({ en: 'Such as Europe/London or Asia/Tokyo', ja: '例：Asia/Tokyo' }),
      autocomplete: true,
      max_length: MAX_ZONE_LENGTH,
    },
    choiceOption(LANGUAGE_OPTION, { en: 'The language of the weekly post', ja: '毎週の投稿の言語' }, LANGUAGE_CHOICES),
    choiceOption({ en: 'games', ja: '対象' }, { en: 'Which games count', ja: 'ランキングに数える対局' }, GAMES),
    {
      type: ApplicationCommandOptionType.Boolean,
      ...named({ en: 'post', ja: '投稿' }),
      ...described({ en: 'Whether the leaderboard is posted each week', ja: '毎週ランキングを投稿するかどうか' }),
    },
  ],
};

function parseZone(text: string): string {
  const [zone, quoted] = [timeZoneNamed(text), shorten(text, MAX_ZONE_LENGTH)];
  if (zone) return zone;
  throw new Refusal('unknown-time-zone', {
    en: `I know no time zone "${quoted}". Choose one from the list, such as Europe/London or Asia/Tokyo.`,
    ja: `「${quoted}」というタイムゾーンはありません。Asia/Tokyo のように、候補から選んでください。`,
  });
}

function checkHour(hour: number): number {
  if (hour >= 0 && hour <= LAST_HOUR) return hour;
  throw new Refusal('bad-hour', {
    en: `The hour must be 0 to ${LAST_HOUR}.`,
    ja: `時刻は0〜${LAST_HOUR}で指定してください。`,
  });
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
    { en: "This server's leaderboard", ja: 'このサーバーの週間ランキング' },
    [
      [
        { en: 'Weekly post', ja: '毎週の投稿' },
        {
          en: channel ?? 'off until you choose a `channel`',
          ja: channel ?? 'なし（「チャンネル」を指定すると始まります）',
        },
      ],
      [
        { en: 'A week ends', ja: '週の締め' },
        { en: `${name} at ${hour}:00 (${zone})`, ja: `${name} ${hour}時（${zone}）` },
      ],
      [
        { en: 'This week ends', ja: '今週の締め' },
        { en: end, ja: end },
      ],
      [{ en: 'Language', ja: '言語' }, LANGUAGE_CHOICES[server.language].name],
      [{ en: 'Games', ja: '対象' }, GAMES[server.countsPosted ? 'all' : 'matches'].name],
    ],
    language,
  );
  return problem ? [...lines, PROBLEMS[problem][language]] : lines;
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
    // A club starts with the language of whoever sets it up, and in Japanese with Japan's time.
    const start = () =>
      changedServer(NEW_SERVER, { language, timeZone: language === 'ja' ? 'Asia/Tokyo' : undefined }, Date.now());
    return changedServer(stored ?? start(), changes, Date.now());
  });
  return describeServer(server, language);
}
