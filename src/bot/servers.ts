import { type Client, Events } from 'discord.js';
import { forgetServer, keepToServers } from '../club/erasure.ts';
import { WeeklyPosts } from '../club/weekly.ts';
import type { Services } from './command.ts';
import { channelNoticeboard } from './noticeboard.ts';

/** What the bot does for its servers unasked: the weekly posts, and deleting the data of those that remove it. */
export function tendServers(client: Client<true>, services: Services): { close(): Promise<void> } {
  const { store, log } = services;
  const weekly = new WeeklyPosts(store, channelNoticeboard(client), log);
  const failed = (error: unknown) =>
    log.error({ error }, "a server's data may not have been deleted, until the next try");
  const review = () => keepToServers(services, client.user.id, () => client.guilds.cache.keys()).catch(failed);
  // An outage is another event, and leaves the server in the cache.
  client
    .on(Events.GuildCreate, review)
    .on(Events.GuildDelete, ({ id }) => forgetServer(services, id).then(review, failed));
  void review();
  void weekly.start();
  return weekly;
}
