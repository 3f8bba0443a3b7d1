import {
  type APIApplicationCommandSubcommandOption,
  ApplicationCommandOptionType,
  type ChatInputCommandInteraction,
} from 'discord.js';
import { type Context, choiceOption, described, named } from '../bot/command.ts';
import { plainTextWithin } from '../bot/plain-text.ts';
import { changeMember } from '../club/members.ts';
import { parsePlayer } from '../kifu/player.ts';
import { type Language, languageOf, TEXT } from '../language.ts';
import { choose } from '../play/terms.ts';
import { Refusal } from '../refusal.ts';
import { printable } from '../report/text.ts';
import { type Member, NEW_MEMBER } from '../store/records.ts';
import { LANGUAGE_CHOICES, settingLines } from './setting-words.ts';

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

export const MEMBER_SETTINGS: APIApplicationCommandSubcommandOption = {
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
