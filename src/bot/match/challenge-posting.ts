// Posts the boards and the report of a match between members. Each board is a new message, since an edit notifies nobody.
import { type Client, channelMention, type RepliableInteraction, subtext } from 'discord.js';
import type { Report } from '../../analysis/game/report.ts';
import { memberOf } from '../../club/members.ts';
import { keepChallengeReport } from '../../club/rating/reports.ts';
import { rateMatch } from '../../club/rating/results.ts';
import { TEXT } from '../../locales/index.ts';
import type { MatchOutput, SaveReportMessage, Show } from '../../play/hosting/base-host.ts';
import { askedSide, type ChallengeMatch, hasBegun, memberIdsIn } from '../../play/hosting/challenge-match.ts';
import type { PostedBoard } from '../../play/hosting/hosted-match.ts';
import { gameOf, turnOf } from '../../play/match/match.ts';
import { noMatch } from '../../play/match/turns.ts';
import { SIDES } from '../../shogi/game.ts';
import type { RatingChanges } from '../../store/collections/challenge.ts';
import { NEW_MEMBER } from '../../store/records.ts';
import type { Store } from '../../store/store.ts';
import type { Context, Services } from '../command.ts';
import type { Draft } from '../reply.ts';
import { SIDE_MARKS } from '../report/message.ts';
import { describeCounted, reportOnGame } from '../report/request.ts';
import { challengeMessage, challengeRematchRows, challengeStatus, mentionOf, shownSeat } from './challenge-message.ts';
import { findPosted, isCurrentBoard, postWithMentions, replaceBoard, reportReply } from './delivery.ts';

/** Both players at the start and the end, and otherwise the one who is waited for. */
function notified(match: ChallengeMatch): string[] {
  if (match.outcome || !match.board) return memberIdsIn(match);
  const { memberId } = match[askedSide(match) ?? turnOf(match)];
  return memberId ? [memberId] : [];
}

/** Rates a finished match, and gives the changes of the players who are on the leaderboards. */
async function publicChanges(store: Store, match: ChallengeMatch): Promise<Partial<RatingChanges>> {
  const changes = await rateMatch(store, match);
  const shown: Partial<RatingChanges> = {};
  for (const side of SIDES) {
    const { memberId } = match[side];
    if (changes && memberId && !(await memberOf(store, memberId)).isOptedOut) shown[side] = changes[side];
  }
  return shown;
}

/** A quiet board notifies nobody unless the match is over, as when a player only asks to see it again. */
export function showChallenge(client: Client, services: Services, isQuiet = false): Show<ChallengeMatch> {
  return async (match, seconds): Promise<PostedBoard> => {
    const draft = await challengeMessage(
      shownSeat(match),
      seconds,
      await publicChanges(services.store, match),
      client,
      services,
    );
    const users = isQuiet && !match.outcome ? [] : notified(match);
    return replaceBoard(client, match, (await postWithMentions(client, match.channelId, users, draft)).id);
  };
}

/** Also answers the acknowledged command or question that led to the board. A click on the old board needs no answer. */
export function showChallengeInAnswer(asker: RepliableInteraction, context: Context, isQuiet: boolean) {
  const show: Show<ChallengeMatch> = async (match, seconds) => {
    const board = await showChallenge(asker.client, context, isQuiet)(match, seconds);
    if (asker.isMessageComponent() && asker.message.id === match.board?.messageId) return board;
    const content = TEXT.challenge.sent(channelMention(match.channelId))[context.language];
    await context.reply
      .show({ content, components: [] })
      .catch((error) => context.log.debug({ error }, 'not answered'));
    return board;
  };
  return show;
}

/**
 * Posts one report, and counts it for both. It is safe to run again. The report names neither player, and the line
 * over it does, so that nothing of one is stored with the other.
 */
async function reportOnChallenge(match: ChallengeMatch, client: Client, save: SaveReportMessage, services: Services) {
  const { matches, store } = services;
  const seat = shownSeat(match);
  const { id, guildId, language, notation, pieces } = seat;
  const { memberId = '' } = seat[seat.side];
  const message = reportReply(seat, memberIdsIn(match), client, save);
  let draft: Draft = {};
  const reply = { ...message, show: async (ready: Draft) => void Object.assign(draft, ready) };
  const context = { ...services, language, notation, pieces, memberId, member: NEW_MEMBER, guildId, reply };

  function load() {
    // The member under whom the report is stored may have been forgotten by now. The next try picks the other.
    if (!matches.challenges.get(id)?.[seat.side].memberId) throw noMatch();
    return gameOf({ ...match, black: { ...match.black, name: '' }, white: { ...match.white, name: '' } }, language);
  }

  async function lineFor(side: (typeof SIDES)[number], report: Report): Promise<string> {
    const kept = await keepChallengeReport({ store, challenges: matches.challenges }, match, side, report);
    const note = kept && describeCounted(kept, context);
    return subtext([SIDE_MARKS[side], mentionOf(seat, side), note].filter(Boolean).join(' '));
  }

  try {
    const request = { load, side: null, origin: 'match', name: '', extraRows: challengeRematchRows(seat) } as const;
    const report = await reportOnGame(request, context);
    draft = { ...draft, content: [await lineFor('black', report), await lineFor('white', report)].join('\n') };
  } catch (error) {
    await message.showError(TEXT.match.reportDelayed[language]).catch(() => {});
    throw error;
  }
  await message.show(draft);
}

export const challengeOutput = (client: Client, services: Services): MatchOutput<ChallengeMatch> => ({
  async show(match, seconds) {
    const seat = shownSeat(match);
    const posted = await findPosted(client, match.channelId, (each) =>
      isCurrentBoard(seat, challengeStatus(seat), each),
    );
    return posted ? replaceBoard(client, match, posted.id) : showChallenge(client, services)(match, seconds);
  },
  async conclude(match, save) {
    if (hasBegun(match)) await reportOnChallenge(match, client, save, services);
  },
});
