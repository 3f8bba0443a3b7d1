// What the store and the job queue share about Redis. It loads no Redis library.
import { TEXT } from '../locales/index.ts';
import { Refusal } from './refusal.ts';

/** A command takes about a millisecond, and Discord gives an interaction three seconds. */
export const REDIS_DEADLINE_MS = 2000;

const BAD_LOGIN = ['WRONGPASS', 'NOAUTH', 'NOPERM'];

/** One word, such as ECONNREFUSED or OOM. The rest of a client's error may quote the password. */
function reasonOf(error: unknown): string {
  const { code, message = '' } = error as Partial<NodeJS.ErrnoException>;
  return code ?? /\b(?:E[A-Z_]{5,}|WRONGPASS|NOAUTH|NOPERM|OOM|MISCONF|LOADING|READONLY)\b/.exec(message)?.[0] ?? '';
}

export function redisFailed(error: unknown = {}): Refusal {
  if (error instanceof Refusal) return error;
  const reason = reasonOf(error);
  if (BAD_LOGIN.includes(reason)) return new Refusal('redis-login', TEXT.redis.login(reason));
  return new Refusal('redis-unavailable', TEXT.redis.unavailable(reason));
}

/** The address without its user and password, for the operator to see. */
export function redisAddress(url: string): string {
  const { protocol, host, pathname } = new URL(url);
  return `${protocol}//${host}${pathname}`;
}
