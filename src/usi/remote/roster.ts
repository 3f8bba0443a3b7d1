// The workers that are alive: a sorted set in which each keeps pushing back its own expiry, by Redis's clock.
import type { Redis } from 'ioredis';
import { QUEUE_PREFIX } from './protocol.ts';

export const HEARTBEAT_MS = 1000;
/** A worker that has been silent for this long is taken for dead. */
export const SILENCE_MS = 4000;

const ROSTER = `${QUEUE_PREFIX}:workers`;

export interface WorkerCard {
  id: string;
  identity: string;
  engines: number;
}

async function clockOf(redis: Redis): Promise<number> {
  const [seconds, microseconds] = await redis.time();
  return Number(seconds) * 1000 + Math.floor(Number(microseconds) / 1000);
}

export async function signIn(redis: Redis, card: WorkerCard): Promise<void> {
  const now = await clockOf(redis);
  await Promise.all([
    redis.zadd(ROSTER, now + SILENCE_MS, JSON.stringify(card)),
    redis.zremrangebyscore(ROSTER, 0, now),
    redis.pexpire(ROSTER, SILENCE_MS),
  ]);
}

export async function signOut(redis: Redis, card: WorkerCard): Promise<void> {
  await redis.zrem(ROSTER, JSON.stringify(card));
}

export async function listWorkers(redis: Redis): Promise<WorkerCard[]> {
  const cards = await redis.zrangebyscore(ROSTER, await clockOf(redis), '+inf');
  return cards.map((card) => JSON.parse(card));
}

export const enginesOf = (cards: readonly WorkerCard[]): number => cards.reduce((sum, card) => sum + card.engines, 0);
