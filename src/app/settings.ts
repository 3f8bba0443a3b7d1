import { readFileSync } from 'node:fs';
import { isIP } from 'node:net';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { parseEnv } from 'node:util';
import { z } from 'zod';
import { DEFAULT_FOLLOW_LIMITS } from '../club/following/limits.ts';
import { LANGUAGES, type Localized, languageOf, TEXT } from '../locales/index.ts';
import { GUESTS_SETTING, SHAPE_SETTING } from '../play/opponents/council-votes.ts';
import { LOG_LEVELS } from '../shared/log.ts';
import { Refusal } from '../shared/refusal.ts';
import { DEFAULT_ENGINE } from '../usi/profile.ts';
import { MAX_BASE_LENGTH } from '../web/limits.ts';

type Environment = Readonly<Record<string, string | undefined>>;

/** A setting's schema, and words for it that finish "It must be …". */
interface SettingType<T> {
  schema: z.ZodType<T>;
  expected: Localized;
}

const ADDRESS: SettingType<string> = {
  schema: z.url({ protocol: /^https?$/ }).transform((url) => url.replace(/\/+$/, '')),
  expected: TEXT.environment.address,
};

/** It goes in front of every link, so it has a length limit and nothing that would swallow what follows. */
const PUBLIC_ADDRESS: SettingType<string> = {
  schema: ADDRESS.schema
    .transform((url) => new URL(url).href.replace(/\/$/, ''))
    .refine((url) => url.length <= MAX_BASE_LENGTH && /^https?:\/\/[^/?#@]+(\/[\w.~-]+)*$/.test(url)),
  expected: TEXT.environment.publicAddress(MAX_BASE_LENGTH),
};

/** A `/`, `?`, `#` or `%` in a password would make part of it the host's name, or crash a Redis client. */
function isRedisUrl(text: string): boolean {
  try {
    const { protocol, hostname, username, password, pathname, search, hash } = new URL(text);
    decodeURIComponent(username + password);
    return /^rediss?:$/.test(protocol) && hostname !== '' && /^\/?\d*$/.test(pathname + search + hash);
  } catch {
    return false;
  }
}

const IP_ADDRESS: SettingType<string> = {
  schema: z.string().refine((text) => text === 'localhost' || isIP(text) > 0),
  expected: TEXT.environment.ipAddress,
};

const count = (max: number): SettingType<number> => ({
  schema: z.coerce.number().int().min(1).max(max),
  expected: TEXT.environment.count(max),
});

const oneOf = <T extends string>(values: readonly T[]): SettingType<T> => ({
  schema: z.enum(values),
  expected: TEXT.environment.oneOf(values),
});

function readEnvFile(path: string): Environment {
  try {
    // TextDecoder drops the byte order mark that Notepad writes.
    return { ...parseEnv(new TextDecoder().decode(readFileSync(path))) };
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    // Python's virtual environments are often folders called .env.
    if (code === 'ENOENT' || code === 'EISDIR') return {};
    throw new Refusal('bad-setting', TEXT.environment.unreadable(path, code), { cause });
  }
}

/** Reads the environment, and `.env` in `folder` for whatever the environment leaves out. See docs/settings.md. */
export function loadSettings(environment: Environment = process.env, folder = process.cwd()) {
  const values = { ...readEnvFile(resolve(folder, '.env')), ...environment };
  const raw = (name: string) => values[name]?.trim() || undefined;

  function read<T>(name: string, { schema, expected }: SettingType<T>): T | undefined {
    const result = schema.optional().safeParse(raw(name));
    if (result.success) return result.data;
    // The value is not quoted: a token pasted on the wrong line must not reach a log.
    throw new Refusal('bad-setting', TEXT.environment.badSetting(name, expected));
  }

  return {
    token: read('DISCORD_TOKEN', { schema: z.string().regex(/^(Bot )?[!-~]+$/), expected: TEXT.environment.token }),
    // discord.js adds the version itself.
    apiUrl: read('DISCORD_API_URL', ADDRESS)?.replace(/\/v\d+$/, '') ?? 'https://discord.com/api',
    cdnUrl: read('DISCORD_CDN_URL', ADDRESS) ?? 'https://cdn.discordapp.com',
    messageContent:
      read('KIRYOKU_MESSAGE_CONTENT', { schema: z.stringbool(), expected: TEXT.environment.boolean }) ?? false,
    dataDir: resolve(folder, raw('KIRYOKU_DATA_DIR') ?? 'data'),
    redisUrl: read('REDIS_URL', { schema: z.string().refine(isRedisUrl), expected: TEXT.environment.redisUrl }),
    engine: raw('KIRYOKU_ENGINE') ?? DEFAULT_ENGINE,
    engines: read('KIRYOKU_ENGINES', count(256)) ?? availableParallelism(),
    council: read('KIRYOKU_COUNCIL', SHAPE_SETTING),
    councilEngines: read('KIRYOKU_COUNCIL_ENGINES', GUESTS_SETTING),
    queueLimit: read('KIRYOKU_QUEUE_LIMIT', count(10_000)) ?? 50,
    memberRate: read('KIRYOKU_MEMBER_RATE', count(1_000_000)) ?? 60,
    serverRate: read('KIRYOKU_SERVER_RATE', count(1_000_000)) ?? 600,
    followLimits: {
      member: read('KIRYOKU_FOLLOW_MEMBER_GAMES', count(100)) ?? DEFAULT_FOLLOW_LIMITS.member,
      bot: read('KIRYOKU_FOLLOW_GAMES', count(100_000)) ?? DEFAULT_FOLLOW_LIMITS.bot,
    },
    healthHost: read('KIRYOKU_HEALTH_HOST', IP_ADDRESS) ?? '127.0.0.1',
    healthPort: read('KIRYOKU_HEALTH_PORT', count(65_535)),
    publicUrl: read('KIRYOKU_PUBLIC_URL', PUBLIC_ADDRESS),
    webHost: read('KIRYOKU_WEB_HOST', IP_ADDRESS) ?? '127.0.0.1',
    webPort: read('KIRYOKU_WEB_PORT', count(65_535)),
    reportDays: read('KIRYOKU_REPORT_DAYS', count(3650)) ?? 90,
    language:
      read('KIRYOKU_LANGUAGE', oneOf(LANGUAGES)) ?? languageOf(raw('LC_ALL') ?? raw('LC_MESSAGES') ?? raw('LANG')),
    logLevel: read('KIRYOKU_LOG_LEVEL', oneOf(LOG_LEVELS)) ?? 'info',
  };
}

export type Settings = Readonly<ReturnType<typeof loadSettings>>;
