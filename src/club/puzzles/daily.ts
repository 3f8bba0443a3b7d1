// Posts a puzzle a day. What has been sent is kept in the store, so a restart neither loses nor repeats a post.
import { createHash } from 'node:crypto';
import { itemAt } from '../../shared/arrays.ts';
import { type Reader, readerOf } from '../../shogi/notation.ts';
import type { DailyPost, Puzzle } from '../../store/collections/puzzle.ts';
import type { PostProblem } from '../../store/records.ts';
import type { Store } from '../../store/store.ts';
import { stock } from './stock.ts';

const POSTS_KEPT = 400;
/** The whole club tries it, so it is neither trivial nor only for dan players. */
const RATINGS = { least: 1000, most: 1700 };

export interface DailyPublisher {
  /** Throws if it is not known what became of the post. */
  post(post: DailyPost, puzzle: Puzzle, reader: Reader): Promise<PostProblem | undefined>;
  wasPosted(post: DailyPost): Promise<boolean>;
}

function localTime(now: number, timeZone: string): { date: string; hour: number } {
  // Swedish writes 2027-01-31 09:00:00.
  const text = new Date(now).toLocaleString('sv', { timeZone });
  return { date: text.slice(0, 10), hour: Number(text.slice(11, 13)) };
}

/** Always from the stock, as a picture in a channel could not be withdrawn when a member stops sharing. */
function puzzleFor(guildId: string, date: string, earlier: readonly DailyPost[]): Puzzle {
  const suitable = stock().filter(({ rating }) => rating >= RATINGS.least && rating <= RATINGS.most);
  const recent = new Set(earlier.slice(1 - suitable.length).map(({ puzzleId }) => puzzleId));
  const unused = suitable.filter(({ id }) => !recent.has(id));
  return itemAt(unused, createHash('sha256').update(`${guildId}:${date}`).digest().readUInt32BE() % unused.length);
}

/** Posts today's puzzle if its hour has come. A refused post is not tried again that day, unless in another channel. */
export function postDaily(store: Store, publisher: DailyPublisher, guildId: string): Promise<PostProblem | undefined> {
  return store.erasures.guard([guildId], async (keep) => {
    const server = await store.servers.get(guildId);
    if (!server?.dailyPuzzle) return undefined;
    const { channelId } = server.dailyPuzzle;
    const { schedule } = server.calendar;
    const { date, hour } = localTime(Date.now(), schedule.timeZone);
    if (hour < schedule.hour) return undefined;

    const posts = (await store.dailyPosts.get(guildId)) ?? [];
    const latest = posts.at(-1);
    // A change of time zone can turn the date back.
    if (latest && latest.date > date) return undefined;
    const today = latest?.date === date ? latest : undefined;
    if (today?.state === 'posted' || (today?.state === 'refused' && today.channelId === channelId)) return undefined;
    const earlier = posts.filter((post) => post !== today && post.state !== 'refused');
    const save = (post: DailyPost) => keep(() => store.dailyPosts.set(guildId, [...earlier, post].slice(-POSTS_KEPT)));
    if (today?.state === 'sending' && (await publisher.wasPosted(today)))
      return void (await save({ ...today, state: 'posted' }));

    const puzzle = puzzleFor(guildId, date, earlier);
    const post: DailyPost = { date, puzzleId: puzzle.id, channelId, state: 'sending', sentAt: Date.now() };
    await save(post);
    const problem = await publisher.post(post, puzzle, readerOf({ pieces: server.pieces }, server.language));
    await save({ ...post, state: problem ? 'refused' : 'posted' });
    if (problem === 'channel-gone') {
      await store.servers.update(guildId, (known) =>
        known?.dailyPuzzle?.channelId === channelId ? { ...known, dailyPuzzle: undefined } : known,
      );
    }
    return problem;
  });
}
