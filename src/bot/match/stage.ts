// What the bot does for a match with nobody asking, and what follows a match's end.
import type { Client } from 'discord.js';
import type { Report } from '../../analysis/report.ts';
import type { Stage } from '../../play/host.ts';
import type { HostedMatch } from '../../play/hosted-match.ts';
import { gameOf, hasMemberMoved } from '../../play/match.ts';
import { countsForTest, NEW_TEST, withGame } from '../../play/rating-test.ts';
import { ChannelReply } from '../channel-reply.ts';
import type { Services } from '../command.ts';
import { reportOnGame } from '../reporting.ts';
import { rematchRows } from './controls.ts';
import { callMember, showInChannel } from './showing.ts';
import { testMessage } from './test-message.ts';

const DELAYED = {
  en: 'The report is held up. I will try again shortly.',
  ja: '解析が遅れています。しばらくしてから、もう一度試します。',
};

const NOT_COUNTED = {
  en: 'That game does not count, and is played again. A game must be played to an end, with no hint or take-back.',
  ja: '今の対局は数えず、指し直しになります。ヒントや待ったを使わずに終局まで指した対局だけを数えます。',
};

/** Everything that a reported match adds to its member's record. After a kill it may be given the same match again. */
async function recordMatch(match: HostedMatch, report: Report, { store }: Services): Promise<void> {
  if (match.testGame) await store.tests.update(match.memberId, (test) => test && withGame(test, match, report));
}

async function reportOnMatch(match: HostedMatch, client: Client, services: Services): Promise<Report> {
  const { memberId, guildId, channelId, language } = match;
  const reply = new ChannelReply(client, { channelId, memberId, language });
  const request = { load: () => gameOf(match, language), side: match.terms.side, extraRows: rematchRows(match) };
  try {
    return await reportOnGame(request, { ...services, memberId, guildId, language, reply });
  } catch (error) {
    if (reply.hasPosted) await reply.showError(DELAYED[language]).catch(() => {});
    throw error;
  }
}

async function conclude(match: HostedMatch, client: Client, services: Services): Promise<void> {
  if (hasMemberMoved(match)) await recordMatch(match, await reportOnMatch(match, client, services), services);
  if (!match.testGame) return;
  const { content, ...draft } = testMessage((await services.store.tests.get(match.memberId)) ?? NEW_TEST, match);
  const lines = [content, ...(countsForTest(match) ? [] : [NOT_COUNTED[match.language]])];
  await callMember(client, match, { ...draft, content: lines.join('\n') });
}

export const channelStage = (client: Client, services: Services): Stage => ({
  show: showInChannel(client),
  conclude: (match) => conclude(match, client, services),
});
