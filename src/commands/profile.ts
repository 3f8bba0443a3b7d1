import { ApplicationCommandOptionType, ButtonStyle, bold, MessageFlags, TimestampStyles, time } from 'discord.js';
import type { PlayedGame } from '../analysis/game/played-game.ts';
import { nameOf } from '../bot/chat.ts';
import { type Command, type Context, described, makeCustomId, named, parseCustomId } from '../bot/command.ts';
import { type Button, buttonRow, card, embedColour, selectRow, together } from '../bot/components.ts';
import { sendPastFilters } from '../bot/discord-errors.ts';
import { plainText, plainTextWithin } from '../bot/plain-text.ts';
import type { Draft } from '../bot/reply.ts';
import { FIRST_RETRY, REPORT_BUTTONS } from '../bot/report/buttons.ts';
import { memberOf } from '../club/members.ts';
import { removeGame } from '../club/profile/counting.ts';
import { exercisesOf, profileOf } from '../club/profile/profile.ts';
import { type Language, TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';
import { PALETTE } from '../views/images/canvas.ts';
import { drawProfile } from '../views/images/profile.ts';
import { describeHistory, describePlayed, describeProfile } from '../views/text/profile.ts';

const NAME = 'profile';
const MAX_TITLE_LENGTH = 200;
const PAGE_LENGTH = 10;
const MAX_OPPONENT_LENGTH = 60;

const gamesOf = async (store: Context['store'], memberId: string) => (await store.profiles.get(memberId))?.games ?? [];

async function profileMessage(games: PlayedGame[], name: string, title: string, language: Language): Promise<Draft> {
  const profile = profileOf(games);
  const { summary, sections } = describeProfile(profile, language);
  const paragraphs = [
    summary.map(plainText),
    ...sections.map(({ heading, lines }) => [bold(heading), ...lines.map(plainText)]),
  ];
  const embed = {
    title: plainTextWithin(title, MAX_TITLE_LENGTH),
    description: paragraphs.map((lines) => lines.join('\n')).join('\n\n'),
    color: embedColour(PALETTE.wood),
  };
  const picture = await drawProfile(profile, name, language);
  return together([card(embed, 'profile.png', picture, describeHistory(profile, language))]);
}

/** They act on the profile of whoever presses them. */
function ownButtons(games: PlayedGame[], language: Language): Button[] {
  const retry = TEXT.profile.retry[language];
  return [
    ...(exercisesOf(games).length > 0 ? [{ label: retry, id: FIRST_RETRY, style: ButtonStyle.Primary } as const] : []),
    { label: TEXT.profile.myGames[language], id: makeCustomId(NAME, 'open') },
  ];
}

/** Shows a page of the member's games, the latest first, with a menu that removes one and a menu that opens one's report. */
async function showGames(customId: string, { store, memberId, language, reply }: Context, heading?: string) {
  const games = await gamesOf(store, memberId);
  const asked = Number(parseCustomId(customId).parts[1]) || 0;
  const pages = Math.ceil(games.length / PAGE_LENGTH);
  const page = Math.max(0, Math.min(asked, pages - 1));
  const rows = games
    .map((game, index) => ({ game, text: describePlayed(game, language), number: index + 1 }))
    .reverse()
    .slice(page * PAGE_LENGTH, (page + 1) * PAGE_LENGTH);
  const versus = ({ opponent }: PlayedGame) => (opponent ? TEXT.profile.versus(opponent)[language] : '');
  const lines = rows.map(({ game, text, number }) => {
    const about = [plainTextWithin(versus(game), MAX_OPPONENT_LENGTH), text].filter(Boolean);
    const date = time(new Date(game.playedAt), TimestampStyles.ShortDate);
    return `\`${number}\` ${date} ${about.join(TEXT.punctuation.dot[language])}`;
  });
  const body = games.length > 0 ? lines.join('\n') : TEXT.profile.noGames[language];
  const content = heading ? `${heading}\n${body}` : body;
  if (games.length === 0) return reply.show({ content, components: [] });
  const optionOf = ({ game, text, number }: (typeof rows)[number], value: string) => ({
    value,
    label: `${number}: ${text}`,
    description:
      versus(game)
        .slice(0, MAX_OPPONENT_LENGTH)
        .replace(/\p{Cs}/gu, '') || undefined,
  });
  const removable = rows.map((row) => optionOf(row, row.game.id));
  const reports = rows.flatMap((row) => (row.game.reportId ? optionOf(row, row.game.reportId) : []));
  const menus = [
    ...(reports.length > 0
      ? [selectRow(makeCustomId(REPORT_BUTTONS, 'table'), TEXT.profile.openReport[language], reports)]
      : []),
    selectRow(makeCustomId(NAME, 'remove', page), TEXT.profile.removeGame[language], removable),
  ];
  const step = (label: string, to: number) => ({
    label,
    id: makeCustomId(NAME, 'turn', to),
    disabled: to < 0 || to >= pages,
  });
  const steps = [step(TEXT.profile.newer[language], page - 1), step(TEXT.profile.older[language], page + 1)];
  await reply.show({ content, components: [...menus, ...(pages > 1 ? [buttonRow(steps)] : [])] });
}

export const profile: Command = {
  name: NAME,
  definitions: [
    {
      name: NAME,
      ...described(TEXT.profile.description),
      options: [
        {
          type: ApplicationCommandOptionType.User,
          ...named(TEXT.profile.options.member),
          ...described(TEXT.profile.options.memberHelp),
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

    const games = await gamesOf(store, user.id);
    const { isPrivate, guildIds } = isOwn ? member : await memberOf(store, user.id);
    const isVisible = isOwn || (!isPrivate && games.length > 0 && guildIds.some((id) => id === guildId));
    // One refusal for every cause, so that it reveals nothing about a private member.
    if (!isVisible) throw new Refusal('profile-not-shown', TEXT.profile.notShown);
    if (games.length === 0) return reply.show({ content: TEXT.profile.noGames[language] });

    const name = nameOf(isOwn ? interaction : { user, member: interaction.options.getMember('member') });
    const components = isOwn ? [buttonRow(ownButtons(games, language))] : [];
    const show = async (title: string) =>
      reply.show({ ...(await profileMessage(games, name, title, language)), components });
    await sendPastFilters(
      () => show(name),
      () => show(TEXT.profile.title[language]),
    );
  },

  async button(interaction, context) {
    if (parseCustomId(interaction.customId).parts[0] === 'turn') await interaction.deferUpdate();
    else await interaction.deferReply({ flags: MessageFlags.Ephemeral });
    await showGames(interaction.customId, context);
  },

  async select(interaction, context) {
    await interaction.deferUpdate();
    for (const gameId of interaction.values) await removeGame(context.store, context.memberId, gameId);
    await showGames(interaction.customId, context, TEXT.profile.removed[context.language]);
  },
};
