// What the bot does for a match with nobody asking, and what follows a match's end.
import type { Client } from 'discord.js';
import type { Report } from '../../analysis/report.ts';
import { settingsOf } from '../../club/members.ts';
import { TEXT } from '../../language.ts';
import type { Stage } from '../../play/host.ts';
import type { HostedMatch } from '../../play/hosted-match.ts';
import { gameOf, hasMemberMoved } from '../../play/match.ts';
import { countsForTest, NEW_TEST, withGame } from '../../play/rating-test.ts';
import { noMatch } from '../../play/refusals.ts';
import { readerOf } from '../../report/view.ts';
import { ChannelReply, nonceFor } from '../channel-reply.ts';
import type { Services } from '../command.ts';
import { reportOnGame } from '../reporting.ts';
import { rematchRows } from './controls.ts';
import { callMember, showUnlessShown } from './showing.ts';
import { testMessage } from './test-message.ts';

/** The report has added the match to its member's profile, and this adds it to their test. After a kill it may be given the same match again. */
async function recordMatch(match: HostedMatch, report: Report, { store }: Services): Promise<void> {
  if (match.testGame) await store.tests.update(match.memberId, (test) => test && withGame(test, match, report));
}

async function reportOnMatch(match: HostedMatch, client: Client, services: Services): Promise<Report> {
  const { memberId, guildId, channelId, language, pieces, terms, memberName } = match;
  const reply = new ChannelReply(client, { channelId, memberId, language, subject: `report ${match.id}` });
  const member = await settingsOf(memberId, services);
  const reader = readerOf({ ...member, language, pieces }, language);
  const load = () => gameOf(match, language);
  const request = { load, side: terms.side, origin: 'match', name: memberName, extraRows: rematchRows(match) } as const;
  try {
    // The member may have been forgotten while their settings were read.
    if (services.matches.matchesOf(memberId).length === 0) throw noMatch();
    return await reportOnGame(request, { ...services, ...reader, memberId, member, guildId, reply });
  } catch (error) {
    if (reply.hasPosted) await reply.showError(TEXT.match.reportDelayed[language]).catch(() => {});
    throw error;
  }
}

async function conclude(match: HostedMatch, client: Client, services: Services): Promise<void> {
  if (hasMemberMoved(match)) await recordMatch(match, await reportOnMatch(match, client, services), services);
  if (!match.testGame) return;
  const { content, ...draft } = testMessage((await services.store.tests.get(match.memberId)) ?? NEW_TEST, match);
  const lines = [content, ...(countsForTest(match) ? [] : [TEXT.test.notCounted[match.language]])];
  await callMember(client, match, { ...draft, content: lines.join('\n'), nonce: nonceFor(`test ${match.id}`) });
}

export const channelStage = (client: Client, services: Services): Stage => ({
  show: showUnlessShown(client),
  conclude: (match) => conclude(match, client, services),
});
