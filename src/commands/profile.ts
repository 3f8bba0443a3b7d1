import { ApplicationCommandOptionType, ButtonStyle, MessageFlags, TimestampStyles, time } from 'discord.js';
import type { PlayedGame } from '../analysis/played-game.ts';
import { exercisesOf, profileOf } from '../analysis/profile.ts';
import { card, embedColour, together } from '../bot/cards.ts';
import { type Command, type Context, described, makeCustomId, named, parseCustomId } from '../bot/command.ts';
import { type Button, buttonRow, selectRow } from '../bot/components.ts';
import { sendPastFilters } from '../bot/discord-errors.ts';
import { nameOf } from '../bot/member-name.ts';
import { plainText, plainTextWithin } from '../bot/plain-text.ts';
import type { Draft } from '../bot/reply.ts';
import { removeGame } from '../club/counting.ts';
import type { Language } from '../language.ts';
import { Refusal } from '../refusal.ts';
import { PALETTE } from '../render/palette.ts';
import { drawProfile } from '../render/profile.ts';
import { describeHistory, describePlayed, describeProfile } from '../report/profile.ts';
import { NEW_MEMBER } from '../store/records.ts';
import { FIRST_RETRY } from './retry.ts';

const NAME = 'profile';
const MAX_TITLE_LENGTH = 200;
const PAGE_LENGTH = 10;

const NO_GAMES = {
  en: 'No games count for you yet. Finish a match with /play or /test, or send a game to /rate with your `side`. Once /settings me has your site names, I find your side myself.',
  ja: '記録された対局はまだありません。/play や /test で対局するか、/rate で「手番」を指定して棋譜を送ってください。/settings me で対局名を登録すると、手番は自動で判別します。',
};

/** It does not say which, since that would tell something of a private member. */
const notShown = () =>
  new Refusal('profile-not-shown', {
    en: 'That member has no profile here, or keeps it private.',
    ja: 'そのメンバーのプロフィールは、このサーバーにないか、非公開です。',
  });

const gamesOf = async ({ store }: Context, memberId: string) => (await store.profiles.get(memberId))?.games ?? [];

async function profileMessage(games: PlayedGame[], name: string, title: string, language: Language): Promise<Draft> {
  const profile = profileOf(games);
  const embed = {
    title: plainTextWithin(title, MAX_TITLE_LENGTH),
    description: describeProfile(profile, language).map(plainText).join('\n'),
    color: embedColour(PALETTE.wood),
  };
  return together([
    card(embed, 'profile.png', await drawProfile(profile, name, language), describeHistory(profile, language)),
  ]);
}

/** They act on the profile of whoever presses them. */
function ownButtons(games: PlayedGame[], language: Language): Button[] {
  const retry = { en: 'Retry my worst positions', ja: '悪手の局面を解き直す' }[language];
  return [
    ...(exercisesOf(games).length > 0 ? [{ label: retry, id: FIRST_RETRY, style: ButtonStyle.Primary } as const] : []),
    { label: { en: 'My games', ja: '対局の一覧' }[language], id: makeCustomId(NAME, 'open') },
  ];
}

/** A page of the games, the latest first, with a menu that removes one. */
function gamesMessage(games: PlayedGame[], asked: number, language: Language, heading?: string): Draft {
  const pages = Math.ceil(games.length / PAGE_LENGTH);
  const page = Math.max(0, Math.min(asked, pages - 1));
  const rows = games
    .map((game, index) => ({ game, text: describePlayed(game, language), number: index + 1 }))
    .reverse()
    .slice(page * PAGE_LENGTH, (page + 1) * PAGE_LENGTH);
  const lines = rows.map(
    ({ game, text, number }) => `\`${number}\` ${time(new Date(game.playedAt), TimestampStyles.ShortDate)} ${text}`,
  );
  const content = [heading, ...(games.length > 0 ? lines : [NO_GAMES[language]])].filter(Boolean).join('\n');
  if (games.length === 0) return { content, components: [] };
  const options = rows.map(({ game, text, number }) => ({ value: game.id, label: `${number}: ${text}` }));
  const menu = selectRow(
    makeCustomId(NAME, 'remove', page),
    { en: 'Remove a game', ja: '削除する対局を選ぶ' }[language],
    options,
  );
  const step = (label: string, to: number) => ({
    label,
    id: makeCustomId(NAME, 'turn', to),
    disabled: to < 0 || to >= pages,
  });
  const steps = [
    step({ en: 'Newer', ja: '新しい対局' }[language], page - 1),
    step({ en: 'Older', ja: '古い対局' }[language], page + 1),
  ];
  return { content, components: [menu, ...(pages > 1 ? [buttonRow(steps)] : [])] };
}

const pageOf = (customId: string): number => Number(parseCustomId(customId).parts[1]) || 0;

export const profile: Command = {
  name: NAME,
  definitions: [
    {
      name: NAME,
      ...described({
        en: 'Your estimated strength, its history, and what to work on',
        ja: '推定棋力とその推移、苦手な場面を表示します',
      }),
      options: [
        {
          type: ApplicationCommandOptionType.User,
          ...named({ en: 'member', ja: 'メンバー' }),
          ...described({ en: 'Whose profile (default: yours)', ja: '表示するメンバー（省略すると自分）' }),
        },
      ],
    },
  ],

  async slash(interaction, context) {
    const { store, memberId, member, guildId, language, reply } = context;
    const user = interaction.options.getUser('member') ?? interaction.user;
    const isOwn = user.id === memberId;
    if (isOwn && member.isPrivate) await interaction.deferReply({ flags: MessageFlags.Ephemeral });
    else await reply.acknowledge();

    const games = await gamesOf(context, user.id);
    const { isPrivate, guildIds } = isOwn ? member : ((await store.members.get(user.id)) ?? NEW_MEMBER);
    if (!isOwn && (isPrivate || games.length === 0 || !guildIds.some((id) => id === guildId))) throw notShown();
    if (games.length === 0) return reply.show({ content: NO_GAMES[language] });

    const name = nameOf(isOwn ? interaction : { user, member: interaction.options.getMember('member') });
    const components = isOwn ? [buttonRow(ownButtons(games, language))] : [];
    const show = async (title: string) =>
      reply.show({ ...(await profileMessage(games, name, title, language)), components });
    await sendPastFilters(
      () => show(name),
      () => show({ en: 'Profile', ja: 'プロフィール' }[language]),
    );
  },

  async button(interaction, context) {
    if (parseCustomId(interaction.customId).parts[0] === 'turn') await interaction.deferUpdate();
    else await interaction.deferReply({ flags: MessageFlags.Ephemeral });
    await context.reply.show(
      gamesMessage(await gamesOf(context, context.memberId), pageOf(interaction.customId), context.language),
    );
  },

  async select(interaction, context) {
    const { store, memberId, language, reply } = context;
    await interaction.deferUpdate();
    for (const gameId of interaction.values) await removeGame(store, memberId, gameId);
    const removed = { en: 'That game is no longer in your profile.', ja: 'その対局をプロフィールから削除しました。' }[
      language
    ];
    await reply.show(gamesMessage(await gamesOf(context, memberId), pageOf(interaction.customId), language, removed));
  },
};
