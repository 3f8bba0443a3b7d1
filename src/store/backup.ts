// A backup is JSON lines: a heading, a line for each key, and a checksum of the lines before it. It copies the
// whole namespace, so it covers every collection, even one that this version does not know.
import { createHash } from 'node:crypto';
import { z } from 'zod';
import { TEXT } from '../locales/index.ts';
import { VERSION } from '../shared/package.ts';
import { Refusal } from '../shared/refusal.ts';
import { type Adapter, NAMESPACE } from './adapter.ts';

const FORMAT = 1;
const MAX_LINE_LENGTH = 64 * 1024 * 1024;
const PREFIX = `${NAMESPACE}:`;
const WRITES_AT_ONCE = 50;

/** How a backup of any format begins. */
export const BACKUP_START = '{"kiryoku":"backup",';

const headingSchema = z.object({ kiryoku: z.literal('backup'), format: z.int().positive() });
const entrySchema = z.object({ key: z.string(), value: z.unknown(), expires: z.number().nullish() });
const checksumSchema = z.object({ sha256: z.string() });

/** `expires` is in milliseconds since 1970. */
type BackupEntry = z.infer<typeof entrySchema>;

export async function* makeBackup(entries: AsyncIterable<BackupEntry>): AsyncIterable<string> {
  const hash = createHash('sha256');
  const lineOf = (value: object) => {
    const json = JSON.stringify(value);
    hash.update(json);
    return `${json}\n`;
  };
  yield lineOf({ kiryoku: 'backup', format: FORMAT, version: VERSION, createdAt: new Date().toISOString() });
  for await (const entry of entries) yield lineOf(entry);
  yield `${JSON.stringify({ sha256: hash.digest('hex') })}\n`;
}

/** Drops a byte order mark and the space around each line, which an editor or a transfer may have changed. */
async function* linesOf(bytes: AsyncIterable<Uint8Array>): AsyncIterable<string> {
  const decoder = new TextDecoder();
  let partial = '';
  for await (const chunk of bytes) {
    const [first, ...rest] = decoder.decode(chunk, { stream: true }).split('\n');
    const lines = [partial + first, ...rest];
    partial = lines.pop() ?? '';
    for (const line of lines) yield line.trim();
    if (partial.length > MAX_LINE_LENGTH) break;
  }
  yield partial.trim();
}

function parseJson(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

/** Yields each entry as it is read. The checksum comes last, so read a backup to its end before using any of it. */
export async function* parseBackup(bytes: AsyncIterable<Uint8Array>): AsyncIterable<BackupEntry> {
  const hash = createHash('sha256');
  let part: 'heading' | 'entries' | 'end' = 'heading';
  let number = 0;
  const damaged = () => new Refusal('damaged-backup', TEXT.backup.damaged(number));
  for await (const line of linesOf(bytes)) {
    number++;
    if (line === '') continue;
    const json = parseJson(line);
    const { data: entry } = entrySchema.safeParse(json);
    if (part === 'heading') {
      const { data: heading } = headingSchema.safeParse(json);
      if (!heading) break;
      if (heading.format > FORMAT) throw new Refusal('newer-backup', TEXT.backup.newer(heading.format, FORMAT));
      part = 'entries';
    } else if (part === 'entries' && entry) {
      yield entry;
    } else if (part === 'entries' && checksumSchema.safeParse(json).data?.sha256 === hash.digest('hex')) {
      part = 'end';
      continue;
    } else {
      throw damaged();
    }
    hash.update(line);
  }
  if (part === 'heading') throw new Refusal('not-a-backup', TEXT.backup.notABackup);
  if (part === 'entries') throw damaged();
}

const lifeLeft = ({ expires }: Pick<BackupEntry, 'expires'>) => (expires ? expires - Date.now() : Infinity);

export async function* liveEntries(adapter: Adapter): AsyncIterable<BackupEntry> {
  for await (const [key, json] of adapter.entries()) {
    const entry: BackupEntry = { key: key.slice(PREFIX.length), ...JSON.parse(json) };
    if (lifeLeft(entry) > 0) yield entry;
  }
}

export async function isEmpty(adapter: Adapter): Promise<boolean> {
  for await (const _ of liveEntries(adapter)) return false;
  return true;
}

/** Each value expires when it would have anyway. Gives the number written. */
export async function writeEntries(adapter: Adapter, entries: AsyncIterable<BackupEntry>): Promise<number> {
  let written = 0;
  const batch: Parameters<Adapter['set']>[] = [];
  const flush = () => Promise.all(batch.splice(0).map((write) => adapter.set(...write)));
  for await (const { key, ...stored } of entries) {
    const life = lifeLeft(stored);
    if (life <= 0) continue;
    batch.push([PREFIX + key, JSON.stringify(stored), life === Infinity ? undefined : life]);
    if (++written % WRITES_AT_ONCE === 0) await flush();
  }
  await flush();
  return written;
}
