// Knows whether members can reach the bot. A connection can die without closing, and discord.js then takes up to
// two heartbeats of 41 seconds and a 30-second wait to notice. So a quiet shard is sent heartbeats of our own.
import type { EventEmitter } from 'node:events';
import { type Client, Events, GatewayOpcodes, SimpleShardingStrategy, type WebSocketOptions } from 'discord.js';
import type { Log } from '../shared/log.ts';

// Quiet is counted in ticks and not by the clock, so that a pause of this process is not taken for a drop.
const TICK_MS = 1000;
/** At most 12 heartbeats a minute, of the 120 messages that Discord allows. */
const TICKS_BEFORE_HEARTBEAT = 5;
const TICKS_BEFORE_SILENT = TICKS_BEFORE_HEARTBEAT + 3;

type Manager = Parameters<NonNullable<WebSocketOptions['buildStrategy']>>[0];

interface Shard {
  /** It has had an event since it last closed. */
  isOpen: boolean;
  sequence: number;
  heardAt: number;
  quietTicks: number;
}

export type OnReach = (isReachable: boolean) => void;

export class GatewayWatch {
  readonly #shards = new Map<number, Shard>();
  #manager?: Manager;
  #ticker?: NodeJS.Timeout;
  #listener?: OnReach;
  #isReachable = false;

  constructor(private readonly log: Log) {}

  /** For the client's `ws` options. It builds the usual strategy, and is the public way to see heartbeats answered. */
  readonly buildStrategy = (manager: Manager) => {
    this.#manager = manager;
    // discord.js hides the enum of these events behind another of the same name.
    (manager as unknown as EventEmitter).on('heartbeat', ({ shardId }) => this.#heard(shardId));
    return new SimpleShardingStrategy(manager);
  };

  /** Tells `listener` when a shard closes or goes silent, and when all are back. */
  start(client: Client, listener: OnReach): void {
    this.#listener = listener;
    this.#ticker = setInterval(() => this.#tick(), TICK_MS).unref();
    client.on(Events.Raw, ({ s: sequence }, id: number) => {
      this.#shards.set(id, { heardAt: 0, quietTicks: 0, ...this.#shards.get(id), isOpen: true, sequence });
      this.#heard(id);
    });
    client.on(Events.ShardReconnecting, (id) => {
      const shard = this.#shards.get(id);
      if (shard) shard.isOpen = false;
      this.#update();
    });
  }

  stop(): void {
    clearInterval(this.#ticker);
  }

  /** How long it is since every shard was known to work. */
  get secondsUnheard(): number {
    const now = performance.now();
    return Math.max(0, ...[...this.#shards.values()].map(({ heardAt }) => (now - heardAt) / 1000));
  }

  #heard(id: number): void {
    const shard = this.#shards.get(id);
    if (!shard?.isOpen) return;
    const now = performance.now();
    if (shard.quietTicks >= TICKS_BEFORE_SILENT) {
      this.log.info({ shard: id, seconds: Math.round((now - shard.heardAt) / 1000) }, 'the gateway is back');
    }
    shard.heardAt = now;
    shard.quietTicks = 0;
    this.#update();
  }

  #tick(): void {
    for (const [id, shard] of this.#shards) {
      const ticks = ++shard.quietTicks;
      if (ticks === TICKS_BEFORE_SILENT) this.log.warn({ shard: id }, 'the gateway is silent, so clocks are stopped');
      if (shard.isOpen && ticks % TICKS_BEFORE_HEARTBEAT === 0) void this.#sendHeartbeat(id, shard.sequence);
    }
    this.#update();
  }

  async #sendHeartbeat(id: number, sequence: number): Promise<void> {
    try {
      await this.#manager?.send(id, { op: GatewayOpcodes.Heartbeat, d: sequence });
    } catch (error) {
      this.log.debug({ error }, 'a heartbeat could not be sent');
    }
  }

  #update(): void {
    const works = ({ isOpen, quietTicks }: Shard) => isOpen && quietTicks < TICKS_BEFORE_SILENT;
    const isReachable = this.#shards.size > 0 && [...this.#shards.values()].every(works);
    if (isReachable === this.#isReachable) return;
    this.#isReachable = isReachable;
    this.#listener?.(isReachable);
  }
}
