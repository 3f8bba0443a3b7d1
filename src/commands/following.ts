import {
  ApplicationCommandOptionType,
  ButtonStyle,
  type Client,
  codeBlock,
  DiscordAPIError,
  MessageFlags,
  RESTJSONErrorCodes,
  time,
} from 'discord.js';
import { nameOf } from '../bot/chat.ts';
import { type Command, type Context, described, makeCustomId, option, parseCustomId } from '../bot/command.ts';
import { type Button, buttonRow } from '../bot/components.ts';
import { plainText } from '../bot/plain-text.ts';
import { type Draft, postInChannel } from '../bot/reply.ts';
import { tableMessage } from '../bot/report/table.ts';
import { Follower } from '../club/following/follower.ts';
import { gamesToday } from '../club/following/limits.ts';
import { checkCode, issueCode, readAccountName, setDigest, unlink } from '../club/following/linking.ts';
import type { Messenger } from '../club/following/visit.ts';
import { TEXT } from '../locales/index.ts';
import { showsMatch } from '../play/hosting/fair-play.ts';

const NAME = 'follow';
const MAX_INPUT_LENGTH = 200;
const NO_MUTUAL_SERVER = 50278;

async function codeMessage(account: string, { store, memberId, language }: Context): Promise<Draft> {
  const { code, expiresAt } = await issueCode(store, memberId, account);
  const expiry = time(new Date(expiresAt), 'R');
  const check: Button = {
    label: TEXT.following.check[language],
    id: makeCustomId(NAME, 'check', code),
    style: ButtonStyle.Primary,
  };
  const content = TEXT.following.putCode(plainText(account), codeBlock(code), expiry)[language];
  return { content, components: [buttonRow([check])] };
}

async function stateMessage(context: Context, isNew = false): Promise<Draft> {
  const { store, memberId, guildId, language } = context;
  const text = TEXT.following;
  const follow = await store.follows.get(memberId);
  if (!follow) return { content: text.none[language], components: [] };
  const account = plainText(follow.account);
  const remove: Button = { label: text.unlink[language], id: makeCustomId(NAME, 'unlink'), style: ButtonStyle.Danger };
  if (follow.stopped)
    return { content: text[follow.stopped.reason](account)[language], components: [buttonRow([remove])] };

  const limits = context.followLimits;
  const finished = follow.waiting.filter(({ isOpen }) => !isOpen).length;
  const tables = follow.guildId === guildId ? text.tablesHere : text.tablesElsewhere;
  const lines = [
    isNew ? text.linked(account) : text.following(account, time(new Date(follow.linkedAt), 'D')),
    follow.guildId ? tables : text.noTables,
    text.limits(limits.member, limits.bot),
    ...(isNew ? [] : [text.today(gamesToday(follow.analysed), finished)]),
    follow.wantsDigest ? text.digestOn : text.digestOff,
  ];
  const digest = follow.wantsDigest
    ? { label: text.stopDigest[language], id: makeCustomId(NAME, 'digest-off') }
    : { label: text.startDigest[language], id: makeCustomId(NAME, 'digest-on') };
  return { content: lines.map((line) => line[language]).join('\n'), components: [buttonRow([digest, remove])] };
}

function directMessenger(client: Client<true>): Messenger {
  const refusals = [RESTJSONErrorCodes.CannotSendMessagesToThisUser, RESTJSONErrorCodes.UnknownUser, NO_MUTUAL_SERVER];
  async function send(memberId: string, draft: Draft): Promise<boolean> {
    try {
      await postInChannel(client, (await client.users.createDM(memberId)).id, draft);
      return true;
    } catch (error) {
      if (error instanceof DiscordAPIError && refusals.includes(Number(error.code))) return false;
      throw error;
    }
  }
  return {
    digest: ({ memberId, language, account }, reports) =>
      send(memberId, {
        ...tableMessage(reports, [], language),
        content: TEXT.following.digest(plainText(account))[language],
      }),
    stopped: ({ memberId, language, account }, reason) =>
      send(memberId, { content: TEXT.following[reason](plainText(account))[language] }),
  };
}

export const follow: Command = {
  name: NAME,
  definitions: [
    {
      name: NAME,
      ...described(TEXT.following.description),
      options: [
        {
          ...option(ApplicationCommandOptionType.String, TEXT.following.nameOption, TEXT.following.nameHelp),
          max_length: MAX_INPUT_LENGTH,
        },
      ],
    },
  ],

  async slash(interaction, context) {
    const input = interaction.options.getString(TEXT.following.nameOption.en);
    const account = input === null ? null : readAccountName(input);
    await interaction.deferReply({ flags: MessageFlags.Ephemeral });
    await context.reply.show(await (account ? codeMessage(account, context) : stateMessage(context)));
  },

  async button(interaction, context) {
    const { store, games, memberId, guildId, language, reply } = context;
    const [action, code = ''] = parseCustomId(interaction.customId).parts;
    await interaction.deferUpdate();
    if (action === 'unlink') {
      await unlink(store, memberId);
      return reply.show({ content: TEXT.following.unlinked[language], components: [] });
    }
    const applicant = { memberId, guildId, language, name: nameOf(interaction) };
    if (action === 'check') await checkCode(store, games.lishogi, applicant, code);
    else await setDigest(store, memberId, action === 'digest-on');
    await reply.show(await stateMessage(context, action === 'check'));
  },

  start(client, services) {
    const { store, games, searcher, matches, log } = services;
    return new Follower({
      ...{ store, searcher, log },
      lishogi: games.lishogiInBackground,
      messenger: directMessenger(client),
      limits: services.followLimits,
      showsMatch: (game) => showsMatch(game, matches.underWay()),
    }).start();
  },
};
