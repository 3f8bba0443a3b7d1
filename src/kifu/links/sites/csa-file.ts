import type { Game } from '../../game.ts';
import { inProgress } from '../refusals.ts';
import { readSiteRecord } from './site.ts';

/** Reads a CSA file that grows during play. It is judged before it is read, as it may stop in the middle of a line. */
export function readFinishedCsa(body: Buffer, host: string): Game {
  const text = body.toString('latin1');
  const hasBegun = /^(?:N[+-]|P[1I])/m.test(text);
  const hasEnded = /^(?:[-+T][\w.,+-]*,)?%[-+A-Z]|^'summary:/m.test(text);
  if (hasBegun && !hasEnded) throw inProgress();
  return readSiteRecord(body, host);
}
