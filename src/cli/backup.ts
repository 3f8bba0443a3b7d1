import { createReadStream, createWriteStream, existsSync } from 'node:fs';
import { realpath, rename, rm, stat } from 'node:fs/promises';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { Refusal } from '../refusal.ts';
import type { Settings } from '../settings.ts';
import { addressOf, openAdapter, openForReading, storeUnavailable } from '../store/backend.ts';
import { BACKUP_START, type Entry, makeBackup, parseBackup } from '../store/backup-format.ts';
import { isEmpty, liveEntries, writeEntries } from '../store/transfer.ts';
import { interruptibly, print } from './terminal.ts';

/** A slip of the hand must not cost another file, least of all the store itself. */
async function mayReplace(file: string): Promise<boolean> {
  if (!(await stat(file)).isFile()) return false;
  return BACKUP_START.startsWith(await text(createReadStream(file, { end: BACKUP_START.length - 1 })));
}

/** The file appears whole or not at all, so a backup that fails leaves the last one in place. */
async function save(file: string, lines: AsyncIterable<string>, signal: AbortSignal): Promise<void> {
  if (existsSync(file) && !(await mayReplace(file))) throw inTheWay(file);
  const target = existsSync(file) ? await realpath(file) : file;
  const partial = `${target}.${process.pid}.partial`;
  try {
    await pipeline(lines, createWriteStream(partial, { flags: 'wx', mode: 0o600, flush: true }), { signal });
    await rename(partial, target);
  } finally {
    await rm(partial, { force: true });
  }
}

/** `kiryoku backup` */
export async function backup(file: string, settings: Settings): Promise<void> {
  const address = addressOf(settings);
  const adapter = openForReading(settings);
  if (!adapter) throw noStore(address);
  let count = 0;
  async function* counted(entries: AsyncIterable<Entry>) {
    for await (const entry of entries) {
      count++;
      yield entry;
    }
  }
  try {
    await interruptibly((signal) => save(file, makeBackup(counted(liveEntries(adapter))), signal));
  } catch (error) {
    throw explain(error, file, settings);
  } finally {
    await adapter.disconnect();
  }
  const done = {
    en: `Saved ${values(count)} from ${address} to ${file}.`,
    ja: `${address} の${count}件のデータを ${file} に保存しました。`,
  };
  print(done[settings.language]);
}

async function fill(read: () => AsyncIterable<Entry>, replace: boolean, settings: Settings): Promise<number> {
  const adapter = openAdapter(settings);
  try {
    if (!replace && !(await isEmpty(adapter))) throw inUse(addressOf(settings));
    await adapter.clear();
    return await writeEntries(adapter, read());
  } finally {
    await adapter.disconnect();
  }
}

/** `kiryoku restore`. The store is not even opened until the whole file has been checked. */
export async function restore(file: string, { replace = false }, settings: Settings): Promise<void> {
  const read = () => parseBackup(createReadStream(file));
  try {
    if (!(await stat(file)).isFile()) throw notAFile(file);
    for await (const _ of read());
    const count = await fill(read, replace, settings);
    const done = {
      en: `Restored ${values(count)} from ${file} to ${addressOf(settings)}.`,
      ja: `${file} の${count}件のデータを ${addressOf(settings)} に復元しました。`,
    };
    print(done[settings.language]);
  } catch (error) {
    throw explain(error, file, settings);
  }
}

const values = (count: number) => `${count} ${count === 1 ? 'value' : 'values'}`;

function explain(cause: unknown, file: string, settings: Settings): Refusal {
  const { code, syscall } = cause as NodeJS.ErrnoException;
  if (!syscall) return storeUnavailable(settings, cause);
  const message = {
    en: `The file ${file} cannot be used (${code}). Check its path, its permissions and the free space.`,
    ja: `ファイル ${file} を使用できません（${code}）。パス、権限、空き容量を確認してください。`,
  };
  return new Refusal('unusable-file', message, { cause });
}

const noStore = (address: string) =>
  new Refusal('no-store', {
    en: `There is no store at ${address}. Run this with the bot's KIRYOKU_DATA_DIR or REDIS_URL.`,
    ja: `${address} にデータベースがありません。ボットと同じ KIRYOKU_DATA_DIR または REDIS_URL を設定して実行してください。`,
  });

const inTheWay = (file: string) =>
  new Refusal('file-exists', {
    en: `${file} exists and is not a backup, so it has been left as it is. Give another name.`,
    ja: `${file} はすでに存在し、バックアップではないため上書きしません。別の名前を指定してください。`,
  });

const notAFile = (file: string) =>
  new Refusal('not-a-file', {
    en: `${file} is not an ordinary file. A backup is read twice, so save it to a file and give that.`,
    ja: `${file} は通常のファイルではありません。バックアップは2回読み込むため、ファイルに保存してから指定してください。`,
  });

const inUse = (address: string) =>
  new Refusal('store-in-use', {
    en: `The store at ${address} holds data, and has been left as it is. To delete that data and restore, stop the bot and add --replace.`,
    ja: `${address} にはすでにデータがあるため、変更していません。今のデータを削除して復元するには、ボットを停止して --replace を付けてください。`,
  });
