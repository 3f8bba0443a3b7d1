// The daily puzzle's post in a channel.
import {
  ButtonStyle,
  type Client,
  ComponentType,
  DiscordAPIError,
  RESTJSONErrorCodes,
  SnowflakeUtil,
} from 'discord.js';
import type { DailyPublisher } from '../club/puzzles/daily.ts';
import { TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';
import { sideToMove } from '../shogi/game.ts';
import type { DailyPost } from '../store/collections/puzzle.ts';
import type { PostProblem } from '../store/records.ts';
import { describePuzzle } from '../views/text/puzzle.ts';
import { makeCustomId } from './command.ts';
import { buttonRow } from './components.ts';
import { postingChannel } from './permissions.ts';
import { positionMessage } from './position-message.ts';
import { nonceFor } from './reply.ts';

export const PUZZLE = 'puzzle';

const PAGE = 100;
/** A busier channel is taken to have the post. */
const MAX_PAGES = 10;
/** Discord's clock may be behind ours. */
const CLOCK_SLACK_MS = 60_000;

/** It also identifies the post in a channel's history. */
const buttonId = ({ date, puzzleId }: DailyPost) => makeCustomId(PUZZLE, 'daily', date, puzzleId);

/** Rethrows any error after which the post may have arrived. */
function problemOf(error: unknown): PostProblem {
  if (error instanceof DiscordAPIError && error.code === RESTJSONErrorCodes.UnknownChannel) return 'channel-gone';
  if (error instanceof DiscordAPIError || error instanceof Refusal) return 'not-permitted';
  throw error;
}

/** With no way to look, a missed post is better than a second one. */
async function isInHistory(client: Client<true>, post: DailyPost): Promise<boolean> {
  const channel = await postingChannel(client, post.channelId);
  if (!channel.permissionsFor(client.user.id)?.has('ReadMessageHistory')) return true;
  let after = SnowflakeUtil.generate({ timestamp: post.sentAt - CLOCK_SLACK_MS });
  for (let pages = 0; pages < MAX_PAGES; pages++) {
    const messages = [...(await channel.messages.fetch({ after: String(after), limit: PAGE })).values()];
    const rows = messages.flatMap(({ author, components }) => (author.id === client.user.id ? components : []));
    const buttons = rows.flatMap((row) => (row.type === ComponentType.ActionRow ? row.components : []));
    if (buttons.some(({ customId }) => customId === buttonId(post))) return true;
    if (messages.length < PAGE) return false;
    after = messages.reduce((latest, { id }) => (BigInt(id) > latest ? BigInt(id) : latest), after);
  }
  return true;
}

export const dailyPublisher = (client: Client<true>): DailyPublisher => ({
  async post(post, puzzle, reader) {
    const { language } = reader;
    const { sfen, previous: lastMove } = puzzle;
    const solve = { label: TEXT.puzzle.solve[language], id: buttonId(post), style: ButtonStyle.Primary } as const;
    try {
      const channel = await postingChannel(client, post.channelId);
      const draft = await positionMessage(
        { ...reader, sfen, lastMove, viewpoint: sideToMove(sfen, 0) },
        [TEXT.puzzle.daily(post.date)[language], ...describePuzzle(puzzle, language)],
        TEXT.puzzle.dailyNote[language],
        [buttonRow([solve])],
      );
      await channel.send({ ...draft, nonce: nonceFor(`${post.channelId}:${solve.id}`), enforceNonce: true });
      return undefined;
    } catch (error) {
      return problemOf(error);
    }
  },

  wasPosted: (post) => isInHistory(client, post).catch((error) => problemOf(error) === 'not-permitted'),
});
