import { deepStrictEqual } from 'node:assert';
import { once } from 'node:events';
import { Client, Events, GatewayIntentBits } from 'discord.js';
import { startDiscord } from './stand-in.ts';

/** A stand-in, and discord.js logged in to it from this process. `close` fails if a limit of Discord's was broken. */
export async function connectClient() {
  const discord = await startDiscord();
  const client = new Client({ intents: [GatewayIntentBits.Guilds], rest: { api: discord.api, retries: 0 } });
  await Promise.all([once(client, Events.ClientReady), client.login(discord.world.token)]);
  async function close() {
    await client.destroy();
    await discord.close();
    deepStrictEqual(discord.complaints, []);
  }
  return { discord, client, close };
}
