// What the bot and its workers agree on: the format of a job, and which queue an engine's jobs go to.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { basename, isAbsolute, join, resolve } from 'node:path';
import { PACKAGE_ROOT, VERSION } from '../../shared/package.ts';
import type { SerializedResult } from '../../shared/refusal.ts';
import type { EngineProfile } from '../profile.ts';
import type { SearchRequest, SearchResult, Ticket } from '../search.ts';

/** Part of an engine's identity, so raising it gives incompatible versions separate queues. */
const PROTOCOL = 1;

/** Not under the store's `kiryoku:`, since nothing here is worth a backup. */
export const QUEUE_PREFIX = 'kiryoku-queue';

/** A job: searches for one engine to make in turn. It names no member. */
export interface JobData {
  requests: SearchRequest[];
  /** Older workers know no `background`. They need not: Redis decides which job is taken next. */
  priority: Exclude<Ticket['priority'], 'background'>;
  /** The channel on which the answer is published. */
  replyTo: string;
}

export interface JobResult {
  jobId: string;
  results: SerializedResult<SearchResult>[];
  /** How long the searches took. */
  milliseconds: number;
}

const DIST = join(PACKAGE_ROOT, 'dist');
/** What the built-in engine loads, although its profile does not name it. */
const BUILT_IN = [join(DIST, 'engine.wasm'), join(DIST, 'engine'), join(PACKAGE_ROOT, 'engines', 'models')];
/** Options whose files are hashed. Others may name files that an engine writes. */
const MODEL_OPTION = /eval|nnue|model|network|weight|book/i;
const LOG_FILE = /(?:^|[._-])logs?(?:$|[._-])/i;

/** The hash of a file, or of all that a folder holds. A path that is neither adds nothing. */
async function digestOf(path: string, depth: number): Promise<string> {
  const hash = createHash('sha256');
  const found = await stat(path).catch(() => undefined);
  if (found?.isFile()) {
    // A program may be runnable without being readable.
    await createReadStream(path)
      .forEach((chunk) => void hash.update(chunk))
      .catch(() => {});
  } else if (found?.isDirectory() && depth > 0) {
    const names = (await readdir(path).catch(() => [])).filter((name) => !name.startsWith('.'));
    for (const name of names.sort()) hash.update(name + (await digestOf(join(path, name), depth - 1)));
  }
  return hash.digest('hex');
}

/** The same wherever Kiryoku and the engine are installed. */
function withoutInstallPath(value: unknown): string {
  const text = String(value);
  if (text === process.execPath) return '{node}';
  return isAbsolute(text) ? basename(text) : text;
}

/** Equal for engines that give equal results: the same Kiryoku, profile, program and models. It names their queue. */
export async function identityOf(profile: EngineProfile): Promise<string> {
  // Every field that is not named here is hashed, so a new field of profiles counts by default.
  const { command, options, folder, path, budget, install, startSeconds, searchSeconds, ...rest } = profile;
  const settings = Object.entries(options).sort(([a], [b]) => (a < b ? -1 : 1));
  const programs = command.filter((word) => word !== process.execPath && !LOG_FILE.test(basename(word)));
  const models = settings.flatMap(([option, value]) => (MODEL_OPTION.test(option) && value ? [String(value)] : []));
  if (programs.some((word) => resolve(folder, word).startsWith(join(DIST, 'cli')))) models.push(...BUILT_IN);
  const digests = await Promise.all([
    ...programs.map((word) => digestOf(resolve(folder, word), 0)),
    ...models.map((word) => digestOf(resolve(folder, word), 2)),
  ]);
  const words = [...command, ...settings.flat()].map(withoutInstallPath);
  const whole = [PROTOCOL, VERSION, rest, words, digests];
  return createHash('sha256').update(JSON.stringify(whole)).digest('hex').slice(0, 16);
}
