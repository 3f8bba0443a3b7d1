// Starting a match, for /play, /test, /challenge and their buttons.
import {
  type ButtonInteraction,
  ChannelType,
  type ChatInputCommandInteraction,
  channelMention,
  MessageFlags,
  ThreadAutoArchiveDuration,
  userMention,
} from 'discord.js';
import { rankOfMember } from '../../club/members.ts';
import { TEXT } from '../../locales/index.ts';
import type { Show } from '../../play/hosting/base-host.ts';
import type { HostedMatch } from '../../play/hosting/hosted-match.ts';
import { isReportable, newMatch } from '../../play/match/match.ts';
import type { Terms } from '../../play/match/terms.ts';
import { Refusal } from '../../shared/refusal.ts';
import { nameOf } from '../chat.ts';
import type { Context } from '../command.ts';
import { canOpenThread, checkCanHost } from '../permissions.ts';
import { underWayRow, withReader } from './controls.ts';
import { showInAnswer, showInChannel } from './posting.ts';

type Asker = ChatInputCommandInteraction | ButtonInteraction;

export interface StartOptions extends Pick<HostedMatch, 'pieces' | 'testGame'> {
  terms: Terms;
  /** Goes with the link to the thread. */
  note?: string;
}

/** A command replaces a match in which the member has not moved. A button never does: it may have been pressed twice. */
const blocksNewMatch = (match: HostedMatch | undefined, asker: Asker): match is HostedMatch =>
  match !== undefined && (asker.isButton() || isReportable(match));

/** Acknowledges a request for a match and returns true, or offers the member the one that they already have. */
export async function acceptRequest(asker: Asker, { matches, memberId, language, reply }: Context): Promise<boolean> {
  const current = matches.current(memberId);
  if (blocksNewMatch(current, asker)) {
    const where = current.guildId ? ` ${channelMention(current.channelId)}` : '';
    const content = TEXT.match.underWay(where)[language];
    await asker.reply({ content, components: [underWayRow({ ...current, language })], flags: MessageFlags.Ephemeral });
    return false;
  }
  await checkHasPlace(asker);
  if (asker.isButton()) await asker.deferUpdate();
  else await reply.acknowledge();
  return true;
}

const mayOpenThread = (asker: Asker): boolean => asker.channel?.type === ChannelType.GuildText && canOpenThread(asker);

/** Refuses if a match could be played neither in a new thread nor in the channel. */
export async function checkHasPlace(asker: Asker): Promise<void> {
  if (!mayOpenThread(asker)) await checkCanHost(asker);
}

/** Short enough for two in a thread's name. */
export const threadNameOf = (name: string): string => [...name].slice(0, 40).join('');

/** They have chosen no pieces, and no game has counted for them yet. */
export const isNewcomer = async ({ member, memberId, store }: Context): Promise<boolean> =>
  !member.pieces && !(await store.profiles.get(memberId))?.games.length;

/** A new thread's id, or else that of the channel itself. */
export async function findChannel(asker: Asker, name: string, { log }: Context): Promise<string> {
  const { channel } = asker;
  if (channel?.type !== ChannelType.GuildText || !mayOpenThread(asker)) return asker.channelId;
  try {
    return (await channel.threads.create({ name, autoArchiveDuration: ThreadAutoArchiveDuration.OneWeek })).id;
  } catch (error) {
    log.info({ error }, 'no thread could be opened, so the match is in the channel');
    await checkCanHost(asker);
    return asker.channelId;
  }
}

/** Call `acceptRequest` first. */
export function startMatch(asker: Asker, { terms, note, ...opening }: StartOptions, context: Context): Promise<void> {
  const { matches, memberId, guildId, language, reply } = context;
  const title = (opening.testGame ? TEXT.test.threadName : TEXT.match.threadName)[language];

  async function make(current?: HostedMatch) {
    if (blocksNewMatch(current, asker)) throw new Refusal('already-playing', TEXT.match.alreadyPlaying);
    const channelId = await findChannel(asker, `${title}: ${threadNameOf(nameOf(asker))}`, context);
    const offersPieces = await isNewcomer(context);
    const memberRank = await rankOfMember(memberId, context);
    return withReader(
      {
        ...newMatch(terms, nameOf(asker), memberId),
        ...opening,
        memberId,
        memberRank,
        guildId,
        channelId,
        offersPieces,
      },
      context,
    );
  }

  const show: Show<HostedMatch> = async (match, seconds) => {
    if (asker.isButton()) return showInChannel(asker.client, context)(match, seconds);
    const isHere = match.channelId === asker.channelId;
    if (isHere && !note) return showInAnswer(asker, context)(match, seconds);
    const board = await showInChannel(asker.client, context)(match, seconds);
    const link = TEXT.match.linkToThread(userMention(memberId), channelMention(match.channelId))[language];
    await reply.show({ content: [note, !isHere && link].filter(Boolean).join('\n') });
    return board;
  };

  return matches.start(memberId, make, show);
}
