import { destination, type Logger, pino } from 'pino';

export type Log = Logger;

export const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'] as const;

/** Errors whose message is written by Discord, SQLite or an engine. Any other may quote what a member sent. */
const SAFE_MESSAGE = /^(DiscordAPIError|HTTPError|SqliteError|EngineFault)/;

/** Only chosen fields are kept: discord.js's errors also carry the request's body, and its URL with a token in it. */
function summariseError(error: unknown, depth = 0): object {
  if (!(error instanceof Error)) return { name: typeof error };
  return {
    name: error.name,
    code: 'code' in error ? error.code : undefined,
    message: SAFE_MESSAGE.test(error.name) ? error.message : undefined,
    frames: error.stack?.replace(error.message, '').match(/(?<=^ +at ).+/gm),
    cause: error.cause && depth < 3 ? summariseError(error.cause, depth + 1) : undefined,
  };
}

/** JSON lines on standard error. Pass an error as `{ error }`, and never a member's text. */
export function createLog(level: (typeof LOG_LEVELS)[number]): Log {
  return pino({ level, base: null, serializers: { error: summariseError } }, destination({ dest: 2, sync: true }));
}
