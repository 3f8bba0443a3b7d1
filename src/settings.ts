import { readFileSync } from 'node:fs';
import { isIP } from 'node:net';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { parseEnv } from 'node:util';
import { z } from 'zod';
import { LANGUAGES, type Localized, languageOf } from './language.ts';
import { GUESTS_SETTING, SHAPE_SETTING } from './play/council/shape.ts';
import { Refusal } from './refusal.ts';
import { DEFAULT_ENGINE } from './usi/profile.ts';

const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'] as const;

type Environment = Readonly<Record<string, string | undefined>>;

/** A check, and what it wants in words that finish "It must be …". */
interface Kind<T> {
  schema: z.ZodType<T>;
  expected: Localized;
}

const TOKEN: Kind<string> = {
  schema: z.string().regex(/^(Bot )?[!-~]+$/),
  expected: {
    en: 'the token from the Bot page of the Discord Developer Portal, with no spaces',
    ja: 'Discord Developer Portal の Bot ページにあるトークン（空白なし）',
  },
};

const ADDRESS: Kind<string> = {
  schema: z.url({ protocol: /^https?$/ }).transform((url) => url.replace(/\/+$/, '')),
  expected: { en: 'an address that starts with https:// or http://', ja: 'https:// または http:// で始まるURL' },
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

const REDIS: Kind<string> = {
  schema: z.string().refine(isRedisUrl),
  expected: {
    en: 'like redis://:password@host:6379/0, or rediss://… for TLS, with any symbols in the password percent-encoded',
    ja: 'redis://:password@host:6379/0 の形式のURL（TLS は rediss://、パスワード中の記号はパーセントエンコード）',
  },
};

const IP_ADDRESS: Kind<string> = {
  schema: z.string().refine((text) => text === 'localhost' || isIP(text) > 0),
  expected: { en: 'an IP address, such as 127.0.0.1 or 0.0.0.0', ja: '127.0.0.1 や 0.0.0.0 などのIPアドレス' },
};

const SWITCH: Kind<boolean> = { schema: z.stringbool(), expected: { en: 'true or false', ja: 'true または false' } };

const count = (max: number): Kind<number> => ({
  schema: z.coerce.number().int().min(1).max(max),
  expected: { en: `a whole number from 1 to ${max}`, ja: `1〜${max}の整数` },
});

const oneOf = <T extends string>(values: readonly T[]): Kind<T> => ({
  schema: z.enum(values),
  expected: { en: `one of ${values.join(', ')}`, ja: `${values.join('、')} のいずれか` },
});

function readEnvFile(path: string): Environment {
  try {
    // TextDecoder drops the byte order mark that Notepad writes.
    return { ...parseEnv(new TextDecoder().decode(readFileSync(path))) };
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    // Python's virtual environments are often folders called .env.
    if (code === 'ENOENT' || code === 'EISDIR') return {};
    const text = {
      en: `The settings in ${path} cannot be read (${code}). Check the file's permissions.`,
      ja: `設定ファイル ${path} を読み込めません（${code}）。ファイルの権限を確認してください。`,
    };
    throw new Refusal('bad-setting', text, { cause });
  }
}

/** Reads the environment, and `.env` in `folder` for whatever the environment leaves out. See docs/settings.md. */
export function loadSettings(environment: Environment = process.env, folder = process.cwd()) {
  const values = { ...readEnvFile(resolve(folder, '.env')), ...environment };
  const raw = (name: string) => values[name]?.trim() || undefined;

  function read<T>(name: string, { schema, expected }: Kind<T>): T | undefined {
    const result = schema.optional().safeParse(raw(name));
    if (result.success) return result.data;
    // The value is not quoted: a token pasted on the wrong line must not reach a log.
    throw new Refusal('bad-setting', {
      en: `The setting ${name} must be ${expected.en}. Mend it in the environment or in .env.`,
      ja: `設定 ${name} には、${expected.ja}を指定してください（環境変数または .env）。`,
    });
  }

  return {
    token: read('DISCORD_TOKEN', TOKEN),
    // discord.js adds the version itself.
    apiUrl: read('DISCORD_API_URL', ADDRESS)?.replace(/\/v\d+$/, '') ?? 'https://discord.com/api',
    cdnUrl: read('DISCORD_CDN_URL', ADDRESS) ?? 'https://cdn.discordapp.com',
    messageContent: read('KIRYOKU_MESSAGE_CONTENT', SWITCH) ?? false,
    dataDir: resolve(folder, raw('KIRYOKU_DATA_DIR') ?? 'data'),
    redisUrl: read('REDIS_URL', REDIS),
    engine: raw('KIRYOKU_ENGINE') ?? DEFAULT_ENGINE,
    engines: read('KIRYOKU_ENGINES', count(256)) ?? availableParallelism(),
    council: read('KIRYOKU_COUNCIL', SHAPE_SETTING),
    councilEngines: read('KIRYOKU_COUNCIL_ENGINES', GUESTS_SETTING),
    queueLimit: read('KIRYOKU_QUEUE_LIMIT', count(10_000)) ?? 50,
    memberRate: read('KIRYOKU_MEMBER_RATE', count(1_000_000)) ?? 60,
    serverRate: read('KIRYOKU_SERVER_RATE', count(1_000_000)) ?? 600,
    healthHost: read('KIRYOKU_HEALTH_HOST', IP_ADDRESS) ?? '127.0.0.1',
    healthPort: read('KIRYOKU_HEALTH_PORT', count(65_535)),
    reportDays: read('KIRYOKU_REPORT_DAYS', count(3650)) ?? 90,
    language:
      read('KIRYOKU_LANGUAGE', oneOf(LANGUAGES)) ?? languageOf(raw('LC_ALL') ?? raw('LC_MESSAGES') ?? raw('LANG')),
    logLevel: read('KIRYOKU_LOG_LEVEL', oneOf(LOG_LEVELS)) ?? 'info',
  };
}

export type Settings = Readonly<ReturnType<typeof loadSettings>>;
