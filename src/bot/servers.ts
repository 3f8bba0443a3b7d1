import { type Client, Events } from 'discord.js';
import { WeeklyPosts } from '../club/leaderboard/weekly-post.ts';
import { eraseDepartedServers, forgetServer } from '../club/privacy/erasure.ts';
import type { Services } from './command.ts';
import { channelPublisher } from './leaderboard.ts';

/** What the bot does for its servers unasked: the weekly posts, and deleting the data of those that remove it. */
export function startServerTasks(client: Client<true>, services: Services): { close(): Promise<void> } {
  const { store, log } = services;
  const weekly = new WeeklyPosts(store, channelPublisher(client), log);
  const failed = (error: unknown) =>
    log.error({ error }, "a server's data may not have been deleted, until the next try");
  const review = () => eraseDepartedServers(services, client.user.id, () => client.guilds.cache.keys()).catch(failed);
  // An outage is another event, and leaves the server in the cache.
  client
    .on(Events.GuildCreate, review)
    .on(Events.GuildDelete, ({ id }) => forgetServer(services, id).then(review, failed));
  void review();
  void weekly.start();
  return weekly;
}
