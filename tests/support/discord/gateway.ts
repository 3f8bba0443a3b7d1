import type { Server } from 'node:http';
import { GatewayCloseCodes, GatewayIntentBits, GatewayOpcodes } from 'discord.js';
import { type WebSocket, WebSocketServer } from 'ws';
import { snowflake, type World } from './world.ts';

/** One shard. `allowMessageContent` is the switch for the privileged intent in the Developer Portal. */
export class Gateway {
  intents = 0;
  readonly url: string;
  readonly #sockets: WebSocketServer;
  #socket?: WebSocket;
  #sessionId?: string;
  #sent: string[] = [];

  constructor(
    server: Server,
    private readonly world: World,
    private readonly allowMessageContent: boolean,
  ) {
    this.url = world.origin.replace('http', 'ws');
    this.#sockets = new WebSocketServer({ server }).on('connection', (socket) => {
      socket.on('error', () => socket.terminate());
      socket.on('message', (frame) => this.#receive(socket, JSON.parse(String(frame))));
      socket.send(JSON.stringify({ op: GatewayOpcodes.Hello, d: { heartbeat_interval: 41_250 } }));
    });
  }

  dispatch(t: string, d: object) {
    const frame = JSON.stringify({ op: GatewayOpcodes.Dispatch, t, d, s: this.#sent.length + 1 });
    this.#sent.push(frame);
    this.#socket?.send(frame);
  }

  /** Events sent before the bot is back are replayed when it resumes. */
  drop(code = GatewayCloseCodes.UnknownError) {
    this.#socket?.close(code);
    this.#socket = undefined;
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
    if (op === GatewayOpcodes.Heartbeat) return socket.send(JSON.stringify({ op: GatewayOpcodes.HeartbeatAck }));
    if (op !== GatewayOpcodes.Identify && op !== GatewayOpcodes.Resume) return;
    if (d.token !== this.world.token) return socket.close(GatewayCloseCodes.AuthenticationFailed);
    if (op === GatewayOpcodes.Identify) return this.#identify(socket, d.intents);
    if (d.session_id !== this.#sessionId) {
      return socket.send(JSON.stringify({ op: GatewayOpcodes.InvalidSession, d: false }));
    }
    this.#socket = socket;
    for (const frame of this.#sent.slice(d.seq)) socket.send(frame);
    this.dispatch('RESUMED', {});
  }

  #identify(socket: WebSocket, intents: number) {
    if (intents & GatewayIntentBits.MessageContent && !this.allowMessageContent) {
      return socket.close(GatewayCloseCodes.DisallowedIntents);
    }
    const { bot, guildId, player, permissions, channel, channels } = this.world;
    this.intents = intents;
    this.#socket = socket;
    this.#sessionId = snowflake();
    this.#sent = [];
    this.dispatch('READY', {
      v: 10,
      user: bot,
      application: { id: bot.id, flags: 0 },
      shard: [0, 1],
      session_id: this.#sessionId,
      resume_gateway_url: this.url,
      guilds: [{ id: guildId, unavailable: true }],
    });
    this.dispatch('GUILD_CREATE', {
      id: guildId,
      name: 'Shogi club',
      unavailable: false,
      owner_id: player.id,
      member_count: 2,
      preferred_locale: 'en-US',
      roles: [{ id: guildId, name: '@everyone', permissions, position: 0, flags: 0 }],
      members: [this.world.member(bot)],
      channels: [channel],
      threads: [...channels.values()].filter((each) => each.thread_metadata),
      emojis: [],
      stickers: [],
      features: [],
    });
  }
}
