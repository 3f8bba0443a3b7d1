import { TEXT } from '../../language.ts';
import { Refusal } from '../../refusal.ts';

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
