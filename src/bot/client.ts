import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import {
  ApplicationIntegrationType,
  type Channel,
  Client,
  DiscordAPIError,
  DiscordjsErrorCodes,
  Events,
  GatewayCloseCodes,
  GatewayIntentBits,
  InteractionContextType,
  Options,
  Partials,
  RESTEvents,
  Routes,
} from 'discord.js';
import { TEXT } from '../locales/index.ts';
import type { Log } from '../shared/log.ts';
import { Refusal } from '../shared/refusal.ts';
import { isLongEditLimit } from './discord-errors.ts';
import { GatewayWatch, type OnReach } from './gateway-watch.ts';
import { inviteLink } from './permissions.ts';
import type { Router } from './router.ts';

export const noToken = () => new Refusal('no-token', TEXT.connection.noToken);

const wrongToken = () => new Refusal('wrong-token', TEXT.connection.wrongToken);

/** For a close code after which discord.js does not reconnect. */
function explainDisconnection(code: number): Refusal {
  if (code === GatewayCloseCodes.AuthenticationFailed) return wrongToken();
  if (code === GatewayCloseCodes.DisallowedIntents) {
    return new Refusal('missing-intent', TEXT.connection.missingIntent);
  }
  return new Refusal('disconnected', TEXT.connection.disconnected(code, GatewayCloseCodes[code]));
}

function explainStartFailure(error: unknown, apiUrl: string): Refusal {
  if (error instanceof Refusal) return error;
  const isUnauthorised = error instanceof DiscordAPIError && error.status === 401;
  const code = error instanceof Error && 'code' in error ? error.code : undefined;
  if (isUnauthorised || code === DiscordjsErrorCodes.TokenInvalid) return wrongToken();
  const why = (error instanceof Error && error.message) || code;
  const text = TEXT.connection.unreachable(apiUrl, why);
  return new Refusal('discord-unreachable', text, { cause: error });
}

/** Shards log in five seconds apart, so this allows for about thirty. */
const START_DEADLINE_MS = 180_000;

/** discord.js makes a request queue for every interaction, and by default drops the idle ones only once an hour. */
const SWEEP_EVERY_MS = 60_000;
/** Longer than any request may take, since a message can be edited only while its channel is cached. */
const DIRECT_CHANNEL_IDLE_MS = 2 * 60 * 60 * 1000;

/** Installed by a user, the commands would run in servers that the bot is not in, and it would never know to erase those. */
const PLACES = {
  contexts: [InteractionContextType.Guild, InteractionContextType.BotDM],
  integration_types: [ApplicationIntegrationType.GuildInstall],
};

interface DiscordSettings {
  token?: string;
  apiUrl: string;
  cdnUrl: string;
  messageContent: boolean;
}

function createClient({ apiUrl, cdnUrl, messageContent }: DiscordSettings, { buildStrategy }: GatewayWatch): Client {
  const { Guilds, GuildMessages, DirectMessages, MessageContent } = GatewayIntentBits;
  const fewAndOurselves = { maxSize: 200, keepOverLimit: ({ id }: { id: string }) => id === client.user?.id };
  const client: Client = new Client({
    intents: [Guilds, GuildMessages, DirectMessages, ...(messageContent ? [MessageContent] : [])],
    // Direct messages come from channels that the client has not seen.
    partials: [Partials.Channel],
    shards: 'auto',
    allowedMentions: { parse: [], repliedUser: false },
    rest: { api: apiUrl, cdn: cdnUrl, handlerSweepInterval: SWEEP_EVERY_MS, rejectOnRateLimit: isLongEditLimit },
    ws: { buildStrategy },
    makeCache: Options.cacheWithLimits({
      MessageManager: 0,
      UserManager: fewAndOurselves,
      GuildMemberManager: fewAndOurselves,
    }),
  });
  sweepDirectChannels(client);
  return client;
}

/** discord.js would keep the channel of everyone who ever sent a direct message, and has no sweeper for them. */
function sweepDirectChannels(client: Client): void {
  const usedAt = new WeakMap<Channel, number>();
  const markUsed = ({ channel }: { channel: Channel | null }) => {
    if (channel?.isDMBased()) usedAt.set(channel, Date.now());
  };
  client.on(Events.InteractionCreate, markUsed).on(Events.MessageCreate, markUsed);
  client.rest.on(RESTEvents.HandlerSweep, () => {
    client.channels.cache.sweep((channel) => {
      // One that the bot fetched has had no event.
      if (!usedAt.has(channel)) markUsed({ channel });
      return Date.now() - (usedAt.get(channel) ?? Infinity) > DIRECT_CHANNEL_IDLE_MS;
    });
  });
}

/** Owns the connection to Discord, and feeds its events to a router. */
export class Connection {
  /** Rejects when Discord ends the connection for good. Lesser drops are mended by discord.js. */
  readonly lost: Promise<never>;
  readonly #client: Client;
  readonly #watch: GatewayWatch;

  constructor(
    private readonly settings: DiscordSettings,
    private readonly router: Router,
    log: Log,
  ) {
    this.#watch = new GatewayWatch(log);
    this.#client = createClient(settings, this.#watch)
      .on(Events.InteractionCreate, (interaction) => router.onInteraction(interaction))
      .on(Events.MessageCreate, (message) => router.onMessage(message))
      .on(Events.ShardReconnecting, (shard) => log.debug({ shard }, 'the gateway closed'))
      .on(Events.ShardError, (error) => log.debug({ error }, 'the gateway failed'))
      .on(Events.Error, (error) => log.error({ error }, 'the Discord client failed'));
    this.lost = new Promise((_, reject) => {
      this.#client.once(Events.ShardDisconnect, ({ code }) => reject(explainDisconnection(code)));
    });
  }

  /** Logs in and registers the commands. */
  async open(): Promise<{ name: string; invite: string }> {
    const late = setTimeout(START_DEADLINE_MS, undefined, { ref: false }).then(() => {
      throw new Error('timed out');
    });
    try {
      return await Promise.race([this.lost, late, this.#start()]);
    } catch (error) {
      throw explainStartFailure(error, this.settings.apiUrl);
    }
  }

  close(): Promise<void> {
    this.#watch.stop();
    return this.#client.destroy();
  }

  /** Once it is open: for messages that no event asked for. */
  get client(): Client<true> {
    return this.#client as Client<true>;
  }

  /** Tells `listener` whenever a shard drops or goes silent, and when all are back. Call it before `open`. */
  watchReach(listener: OnReach): void {
    this.#watch.start(this.#client, listener);
  }

  get secondsUnheard(): number {
    return this.#watch.secondsUnheard;
  }

  async #start() {
    const ready = once(this.#client, Events.ClientReady) as Promise<[Client<true>]>;
    const [[{ application, rest, user }]] = await Promise.all([ready, this.#client.login(this.settings.token)]);
    const body = this.router.commands.flatMap(({ definitions }) => definitions.map((each) => ({ ...PLACES, ...each })));
    await rest.put(Routes.applicationCommands(application.id), { body });
    return { name: user.username, invite: inviteLink(application.id) };
  }
}
