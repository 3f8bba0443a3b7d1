import { createReadStream, createWriteStream, existsSync } from 'node:fs';
import { realpath, rename, rm, stat } from 'node:fs/promises';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import type { Settings } from '../app/settings.ts';
import { TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';
import type { Adapter } from '../store/adapter.ts';
import { addressOf, openForReading, openLocked, storeUnavailable } from '../store/backend.ts';
import { BACKUP_START, isEmpty, liveEntries, makeBackup, parseBackup, writeEntries } from '../store/backup.ts';
import { interruptibly, print } from './terminal.ts';

/** Only a backup may be overwritten, so that a mistyped name cannot destroy another file or the store itself. */
async function mayReplace(file: string): Promise<boolean> {
  if (!(await stat(file)).isFile()) return false;
  return BACKUP_START.startsWith(await text(createReadStream(file, { end: BACKUP_START.length - 1 })));
}

/** The file appears whole or not at all, so a backup that fails leaves the last one in place. */
async function save(file: string, lines: AsyncIterable<string>, signal: AbortSignal): Promise<void> {
  if (existsSync(file) && !(await mayReplace(file))) throw new Refusal('file-exists', TEXT.backup.fileExists(file));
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
  if (!adapter) throw new Refusal('no-store', TEXT.backup.noStore(address));
  let count = 0;
  async function* counted(source: Adapter) {
    for await (const entry of liveEntries(source)) {
      count++;
      yield entry;
    }
  }
  try {
    await interruptibly((signal) => save(file, makeBackup(counted(adapter)), signal));
  } catch (error) {
    throw explain(error, file, settings);
  } finally {
    await adapter.disconnect();
  }
  print(TEXT.backup.saved(count, address, file)[settings.language]);
}

/** `kiryoku restore`. The store is not opened until the whole file has been checked. */
export async function restore(file: string, { replace = false }, settings: Settings): Promise<void> {
  const address = addressOf(settings);
  const read = () => parseBackup(createReadStream(file));
  let adapter: Adapter | undefined;
  try {
    if (!(await stat(file)).isFile()) throw new Refusal('not-a-file', TEXT.backup.notAFile(file));
    for await (const _ of read());
    adapter = await openLocked(settings);
    if (!replace && !(await isEmpty(adapter))) throw new Refusal('store-in-use', TEXT.backup.storeInUse(address));
    await adapter.clear();
    print(TEXT.backup.restored(await writeEntries(adapter, read()), file, address)[settings.language]);
  } catch (error) {
    throw explain(error, file, settings);
  } finally {
    await adapter?.disconnect();
  }
}

function explain(cause: unknown, file: string, settings: Settings): Refusal {
  const { code, syscall } = cause as NodeJS.ErrnoException;
  if (!syscall) return storeUnavailable(settings, cause);
  return new Refusal('unusable-file', TEXT.backup.unusableFile(file, code), { cause });
}
