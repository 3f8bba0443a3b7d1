import { type Client, Events } from 'discord.js';
import { WeeklyPosts } from '../club/leaderboard/weekly-post.ts';
import { eraseDepartedServers, forgetServer } from '../club/privacy/erasure.ts';
import type { Services } from './command.ts';
import { channelPublisher } from './leaderboard.ts';

/** Starts the background work for servers: the weekly posts, and erasing the servers that remove the bot. */
export function startServerTasks(client: Client<true>, services: Services): { close(): Promise<void> } {
  const { store, log } = services;
  const weekly = new WeeklyPosts(store, channelPublisher(client), log);
  const failed = (error: unknown) =>
    log.error({ error }, "a server's data may not have been deleted, until the next try");
  const eraseDeparted = () =>
    eraseDepartedServers(services, client.user.id, () => client.guilds.cache.keys()).catch(failed);
  // An outage does not emit GuildDelete, and leaves the server in the cache.
  client
    .on(Events.GuildCreate, eraseDeparted)
    .on(Events.GuildDelete, ({ id }) => forgetServer(services, id).then(eraseDeparted, failed));
  void eraseDeparted();
  void weekly.start();
  return weekly;
}
