import { TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';
import type { EngineProfile } from './profile.ts';

/** An engine crashed, hung or printed nonsense, and a new process may do better. The message follows "it". */
export class EngineFault extends Error {
  override readonly name = 'EngineFault';
}

export function cannotStart({ name, install }: EngineProfile, cause: EngineFault): Refusal {
  const text = TEXT.engines.cannotStart(name, cause.message, install);
  return new Refusal('engine-unavailable', text, { cause });
}

export function keepsFailing({ name }: EngineProfile, cause: EngineFault): Refusal {
  const text = TEXT.engines.keepsFailing(name, cause.message);
  return new Refusal('engine-failed', text, { cause });
}

export function unknownOption({ name }: EngineProfile, option: string, known: readonly string[]): Refusal {
  return new Refusal('engine-unsupported', TEXT.engines.unknownOption(name, option, known));
}

export function unsupportedSearch({ name }: EngineProfile, command: string): Refusal {
  return new Refusal('engine-unsupported', TEXT.engines.unsupported(name, command));
}

export function queueFull(): Refusal {
  return new Refusal('engines-busy', TEXT.engines.busy);
}

export function poolClosed(): Refusal {
  return new Refusal('engines-closed', TEXT.engines.closed);
}

export function noWorker(unlikeWorkers: number): Refusal {
  if (unlikeWorkers > 0) {
    return new Refusal('no-worker', TEXT.workers.noneAlike);
  }
  return new Refusal('no-worker', TEXT.workers.none);
}

export function noAnswer(): Refusal {
  return new Refusal('worker-too-slow', TEXT.workers.tooSlow);
}

export function noRedisUrl(): Refusal {
  return new Refusal('no-redis', TEXT.workers.noRedisUrl);
}
