import { createHash } from 'node:crypto';
import type { Report } from '../../analysis/game/report.ts';
import type { ChallengeHost } from '../../play/hosting/challenge-host.ts';
import type { ChallengeMatch } from '../../play/hosting/challenge-match.ts';
import type { Side } from '../../shogi/game.ts';
import type { Store } from '../../store/store.ts';
import { countGame } from '../profile/counting.ts';

/**
 * Gives one player a copy of a nameless report, with only their own name in it, and counts it for their profile and
 * the tables. Doing it again changes nothing. It gives undefined if they have been forgotten.
 */
export async function keepChallengeReport(
  { store, challenges }: { store: Store; challenges: ChallengeHost },
  match: ChallengeMatch,
  side: Side,
  nameless: Report,
) {
  const { guildId } = match;
  const { memberId, name } = match[side];
  if (!memberId) return undefined;
  const game = { ...nameless.game, [side]: { ...nameless.game[side], name } };
  const report = { ...nameless, game, [side]: { ...nameless[side], name } };
  const stored = { report, memberId, guildId, side, createdAt: new Date().toISOString() };
  const reportId = createHash('sha256').update(`${match.id} ${match.seed} ${side}`).digest('base64url').slice(0, 16);
  return store.erasures.guard([memberId, guildId], (keep) =>
    keep(async () => {
      if (!challenges.get(match.id)?.[side].memberId) return undefined;
      if (!(await store.reports.get(reportId))) await store.addReport(reportId, stored);
      const counted = await countGame(store, { report, reportId, side, origin: 'match', memberId, name, guildId });
      return { stored, id: reportId, counted };
    }),
  );
}
