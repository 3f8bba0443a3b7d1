import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { START_SFEN } from '../../src/shogi/game.ts';
import { EnginePool } from '../../src/usi/pool.ts';
import { loadProfile } from '../../src/usi/profile.ts';

export const SCRIPTED = 'tests/support/scripted-engine.json';
export const TICKET = { owner: 'member', priority: 'report' };

export const requestAfter = (moves = '', extra = {}) => ({
  initialSfen: START_SFEN,
  moves: moves.split(' ').filter(Boolean),
  limit: { nodes: 1 },
  ...extra,
});

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'kiryoku-usi-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function poolOf(profile, options = {}) {
  const pool = new EnginePool(profile, { size: 1, ...options });
  onTestFinished(() => pool.close());
  return pool;
}

/** What scripted engines have written to their `Log`. */
export function readLog(path) {
  const lines = existsSync(path) ? readFileSync(path, 'utf8').trimEnd().split('\n') : [];
  return {
    pids: [...new Set(lines.map((line) => Number.parseInt(line, 10)))].filter(Boolean),
    commands: lines.map((line) => line.replace(/^\d+ /, '')),
  };
}

/** A pool of scripted engines, with what they were told and why any was replaced. `once` limits a fault to one. */
export function scriptedPool({ options = {}, profile = {}, once = false, ...poolOptions } = {}) {
  const folder = temporaryFolder();
  const Log = join(folder, 'log');
  const faults = [];
  const allOptions = { Log, ...(once && { FaultOnce: join(folder, 'once') }), ...options };
  const pool = poolOf(
    { ...loadProfile(SCRIPTED), options: allOptions, ...profile },
    { onFault: ({ message }) => faults.push(message), ...poolOptions },
  );
  return { pool, faults, log: () => readLog(Log) };
}

export function isRunning(pid) {
  try {
    process.kill(pid, 0);
    // In a container, nothing may collect an orphan that has died.
    return !existsSync('/proc/self') || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}
