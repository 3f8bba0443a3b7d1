import {
  type APIApplicationCommandSubcommandOption,
  ApplicationCommandOptionType,
  type ChatInputCommandInteraction,
} from 'discord.js';
import { type Context, choiceOption, described, named } from '../bot/command.ts';
import { plainTextWithin } from '../bot/plain-text.ts';
import { changeMember } from '../club/members.ts';
import { parsePlayer } from '../kifu/player.ts';
import { type Language, languageOf } from '../language.ts';
import { choose } from '../play/terms.ts';
import { Refusal } from '../refusal.ts';
import { printable } from '../report/text.ts';
import { type Member, NEW_MEMBER } from '../store/records.ts';
import { LANGUAGE_CHOICES, LANGUAGE_OPTION, settingLines } from './setting-words.ts';

const MAX_NAMES = 10;
const MAX_NAMES_LENGTH = 400;
const NO_NAMES = '-';

const LANGUAGES = { auto: { name: { en: 'The same as Discord', ja: 'Discord と同じ' } }, ...LANGUAGE_CHOICES };

const NOTATIONS = {
  auto: { name: { en: 'As usual in my language', ja: '言語に合わせる' } },
  japanese: { name: { en: 'Japanese (▲７六歩)', ja: '日本式（▲７六歩）' } },
  western: { name: { en: 'Western (P-7f)', ja: '欧米式（P-7f）' } },
};

const PIECES = { kanji: { name: { en: 'Kanji', ja: '漢字' } }, letters: { name: { en: 'Letters', ja: '英字' } } };

export const MEMBER_SETTINGS: APIApplicationCommandSubcommandOption = {
  type: ApplicationCommandOptionType.Subcommand,
  name: 'me',
  ...described({
    en: 'Show or change your site names, language, notation, pieces and privacy',
    ja: '対局名、言語、符号、駒、公開範囲を表示・変更します',
  }),
  options: [
    {
      type: ApplicationCommandOptionType.String,
      ...named({ en: 'names', ja: '対局名' }),
      ...described({
        en: `Your names on shogi sites, with commas between them; ${NO_NAMES} for none`,
        ja: `将棋ウォーズなどでの名前（複数はカンマ区切り、${NO_NAMES} で削除）`,
      }),
      max_length: MAX_NAMES_LENGTH,
    },
    choiceOption(LANGUAGE_OPTION, { en: 'The language that I answer you in', ja: 'ボットが返答に使う言語' }, LANGUAGES),
    choiceOption({ en: 'notation', ja: '符号' }, { en: 'How moves are written', ja: '指し手の表記' }, NOTATIONS),
    choiceOption({ en: 'pieces', ja: '駒' }, { en: 'How pieces are drawn', ja: '盤面の駒の文字' }, PIECES),
    {
      type: ApplicationCommandOptionType.Boolean,
      ...named({ en: 'private', ja: '非公開' }),
      ...described({ en: 'Whether only you can see your profile', ja: 'プロフィールを自分だけに表示するかどうか' }),
    },
    {
      type: ApplicationCommandOptionType.Boolean,
      ...named({ en: 'leaderboard', ja: 'ランキング' }),
      ...described({ en: 'Whether you appear on leaderboards', ja: 'ランキングに参加するかどうか' }),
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
  throw new Refusal('too-many-names', {
    en: `Give at most ${MAX_NAMES} names, of ${MAX_NAMES_LENGTH} characters in all.`,
    ja: `対局名は${MAX_NAMES}個、合計${MAX_NAMES_LENGTH}文字までです。`,
  });
}

function changesIn({ options }: ChatInputCommandInteraction): Partial<Member> {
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
    ...chosen('language', LANGUAGES),
    ...chosen('notation', NOTATIONS),
    ...chosen('pieces', PIECES),
    ...(names !== null && { siteNames: parseNames(names) }),
    ...(isPrivate !== null && { isPrivate }),
    ...(isListed !== null && { isOptedOut: !isListed }),
  };
}

function describeMember(member: Member, language: Language): string[] {
  const names = plainTextWithin(member.siteNames.join(', '), 2 * MAX_NAMES_LENGTH);
  const profile = member.isPrivate
    ? { en: 'only you can see it', ja: '自分だけに表示' }
    : { en: 'shown in the servers where you play', ja: '利用中のサーバーで公開' };
  return settingLines(
    { en: 'Your settings', ja: 'あなたの設定' },
    [
      [
        { en: 'Site names', ja: '対局名' },
        { en: names || 'none', ja: names || '未登録' },
      ],
      [{ en: 'Language', ja: '言語' }, LANGUAGES[member.language ?? 'auto'].name],
      [{ en: 'Notation', ja: '符号' }, NOTATIONS[member.notation ?? 'auto'].name],
      [{ en: 'Pieces', ja: '駒' }, PIECES[member.pieces ?? 'kanji'].name],
      [{ en: 'Profile', ja: 'プロフィール' }, profile],
      [
        { en: 'Leaderboards', ja: 'ランキング' },
        member.isOptedOut ? { en: 'opted out', ja: '不参加' } : { en: 'taking part', ja: '参加' },
      ],
    ],
    language,
  );
}

/** Looking stores nothing. */
export async function setMember(
  interaction: ChatInputCommandInteraction,
  { store, memberId }: Context,
): Promise<string[]> {
  const changes = changesIn(interaction);
  const isLooking = Object.keys(changes).length === 0;
  const member = isLooking
    ? ((await store.members.get(memberId)) ?? NEW_MEMBER)
    : await changeMember(store, memberId, changes);
  return describeMember(member, member.language ?? languageOf(interaction.locale));
}
