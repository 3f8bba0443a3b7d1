import { opendir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { TEXT } from '../language.ts';
import { Refusal } from '../refusal.ts';

/** Floodgate's own folders also hold a page and a graph for each game. */
const RECORD_NAME = /\.(?:csa|kifu?|ki2u?|jkf)$/i;

export type Found =
  /** To be read. `isNamed` says that it was on the command line, and so may be a link or `-`. */
  | { kind: 'record'; path: string; isNamed: boolean }
  | { kind: 'failure'; path: string; isNamed: boolean; refusal: Refusal }
  | { kind: 'other' };

function failure(path: string, isNamed: boolean, cause: unknown): Found {
  const { code } = cause as NodeJS.ErrnoException;
  const text = TEXT.terminal.cannotOpen(code);
  return { kind: 'failure', path, isNamed, refusal: new Refusal('unreadable-file', text, { cause }) };
}

async function* entryAt(path: string, visited: Set<string>): AsyncGenerator<Found> {
  try {
    const stats = await stat(path);
    if (stats.isDirectory()) yield* walk(path, false, visited);
    // Reading a pipe or a device might never end.
    else yield stats.isFile() && RECORD_NAME.test(path) ? { kind: 'record', path, isNamed: false } : { kind: 'other' };
  } catch (error) {
    yield failure(path, false, error);
  }
}

/** Entries come one at a time, so a folder of millions is never listed in memory. */
async function* walk(folder: string, isNamed: boolean, visited: Set<string>): AsyncGenerator<Found> {
  try {
    const real = await realpath(folder);
    if (visited.has(real)) return;
    visited.add(real);
    for await (const { name } of await opendir(folder)) {
      if (name.startsWith('.')) yield { kind: 'other' };
      else yield* entryAt(join(folder, name), visited);
    }
  } catch (error) {
    yield failure(folder, isNamed, error);
  }
}

/** The paths, with each folder replaced by all that is under it. Links are followed, but no folder is entered twice. */
export async function* findRecords(paths: readonly string[]): AsyncGenerator<Found> {
  const visited = new Set<string>();
  for (const path of paths) {
    // The reader says what is wrong with a path that is not there.
    const stats = await stat(path).catch(() => undefined);
    if (stats?.isDirectory()) yield* walk(path, true, visited);
    else yield { kind: 'record', path, isNamed: true };
  }
}
