import type { Server } from 'node:http';
import { GatewayCloseCodes, GatewayIntentBits, GatewayOpcodes } from 'discord.js';
import { type WebSocket, WebSocketServer } from 'ws';
import { snowflake, type World } from './world.ts';

interface Session {
  id: string;
  socket?: WebSocket;
  sent: string[];
}

function send(session: Session | undefined, t: string, d: object) {
  if (!session) return;
  const frame = JSON.stringify({ op: GatewayOpcodes.Dispatch, t, d, s: session.sent.length + 1 });
  session.sent.push(frame);
  session.socket?.send(frame);
}

/** The server is on the last shard, and direct messages are on the first. `allowMessageContent` is the switch for the privileged intent in the Developer Portal. */
export class Gateway {
  intents = 0;
  readonly url: string;
  readonly #sockets: WebSocketServer;
  /** By shard. */
  readonly #sessions = new Map<number, Session>();
  readonly #silenced = new Set<WebSocket>();

  constructor(
    server: Server,
    private readonly world: World,
    private readonly allowMessageContent: boolean,
    readonly shards: number,
  ) {
    this.url = world.origin.replace('http', 'ws');
    this.#sockets = new WebSocketServer({ server }).on('connection', (socket) => {
      socket.on('error', () => socket.terminate());
      socket.on('message', (frame) => this.#receive(socket, JSON.parse(String(frame))));
      socket.send(JSON.stringify({ op: GatewayOpcodes.Hello, d: { heartbeat_interval: 41_250 } }));
    });
  }

  dispatch(t: string, d: object) {
    const isDirect = d.channel_id && !d.guild_id;
    send(this.#sessions.get(isDirect ? 0 : this.shards - 1), t, d);
  }

  /** Events sent before the bot is back are replayed when it resumes. */
  drop(code = GatewayCloseCodes.UnknownError) {
    for (const session of this.#sessions.values()) {
      session.socket?.close(code);
      session.socket = undefined;
    }
  }

  /** The connections stay open and carry nothing, as when a router forgets them. The result closes them at last. */
  silence() {
    for (const session of this.#sessions.values()) {
      if (session.socket) this.#silenced.add(session.socket);
      session.socket = undefined;
    }
    return () => {
      for (const socket of this.#silenced) socket.terminate();
    };
  }

  /** A message as the bot may see it: without the privileged intent, most arrive empty. */
  redact(message) {
    const { bot } = this.world;
    const isReadable =
      this.intents & GatewayIntentBits.MessageContent ||
      !this.world.channelOf(message.channel_id).guild_id ||
      [message.author, ...message.mentions].some(({ id }) => id === bot.id);
    return isReadable ? message : { ...message, content: '', embeds: [], attachments: [], components: [] };
  }

  close() {
    for (const socket of this.#sockets.clients) socket.terminate();
    this.#sockets.close();
  }

  #receive(socket: WebSocket, { op, d }) {
    if (this.#silenced.has(socket)) return;
    if (op === GatewayOpcodes.Heartbeat) return socket.send(JSON.stringify({ op: GatewayOpcodes.HeartbeatAck }));
    if (op !== GatewayOpcodes.Identify && op !== GatewayOpcodes.Resume) return;
    if (d.token !== this.world.token) return socket.close(GatewayCloseCodes.AuthenticationFailed);
    if (op === GatewayOpcodes.Identify) return this.#identify(socket, d);
    const session = [...this.#sessions.values()].find(({ id }) => id === d.session_id);
    if (!session) {
      return socket.send(JSON.stringify({ op: GatewayOpcodes.InvalidSession, d: false }));
    }
    session.socket = socket;
    for (const frame of session.sent.slice(d.seq)) socket.send(frame);
    send(session, 'RESUMED', {});
  }

  #identify(socket: WebSocket, { intents, shard }) {
    if (shard[1] !== this.shards) return socket.close(GatewayCloseCodes.ShardingRequired);
    if (intents & GatewayIntentBits.MessageContent && !this.allowMessageContent) {
      return socket.close(GatewayCloseCodes.DisallowedIntents);
    }
    const { bot, guildId, player, permissions, channel, channels } = this.world;
    this.intents = intents;
    const session = { id: snowflake(), socket, sent: [] };
    const hasServer = shard[0] === this.shards - 1;
    this.#sessions.set(shard[0], session);
    send(session, 'READY', {
      v: 10,
      user: bot,
      application: { id: bot.id, flags: 0 },
      shard,
      session_id: session.id,
      resume_gateway_url: this.url,
      guilds: hasServer ? [{ id: guildId, unavailable: true }] : [],
    });
    if (!hasServer) return;
    this.dispatch('GUILD_CREATE', {
      id: guildId,
      name: 'Shogi club',
      unavailable: false,
      owner_id: player.id,
      member_count: 2,
      preferred_locale: 'en-US',
      roles: [{ id: guildId, name: '@everyone', permissions, position: 0, flags: 0 }],
      members: [this.world.member(bot)],
      channels: [...channels.values()].filter((each) => each.type === channel.type),
      threads: [...channels.values()].filter((each) => each.thread_metadata && !this.world.hidden.has(each.id)),
      emojis: [],
      stickers: [],
      features: [],
    });
  }
}
