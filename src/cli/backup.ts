import { createReadStream, createWriteStream, existsSync } from 'node:fs';
import { realpath, rename, rm, stat } from 'node:fs/promises';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import type { Settings } from '../app/settings.ts';
import { TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';
import { addressOf, openAdapter, openForReading, storeUnavailable } from '../store/backend.ts';
import {
  BACKUP_START,
  type BackupEntry,
  isEmpty,
  liveEntries,
  makeBackup,
  parseBackup,
  writeEntries,
} from '../store/backup.ts';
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
  async function* counted(entries: AsyncIterable<BackupEntry>) {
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
  const done = TEXT.backup.saved(count, address, file);
  print(done[settings.language]);
}

async function fill(read: () => AsyncIterable<BackupEntry>, replace: boolean, settings: Settings): Promise<number> {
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
    const done = TEXT.backup.restored(count, file, addressOf(settings));
    print(done[settings.language]);
  } catch (error) {
    throw explain(error, file, settings);
  }
}

function explain(cause: unknown, file: string, settings: Settings): Refusal {
  const { code, syscall } = cause as NodeJS.ErrnoException;
  if (!syscall) return storeUnavailable(settings, cause);
  const message = TEXT.backup.unusableFile(file, code);
  return new Refusal('unusable-file', message, { cause });
}

const noStore = (address: string) => new Refusal('no-store', TEXT.backup.noStore(address));

const inTheWay = (file: string) => new Refusal('file-exists', TEXT.backup.fileExists(file));

const notAFile = (file: string) => new Refusal('not-a-file', TEXT.backup.notAFile(file));

const inUse = (address: string) => new Refusal('store-in-use', TEXT.backup.storeInUse(address));
