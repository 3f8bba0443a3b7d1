import { bold } from 'discord.js';
import type { Standings } from '../analysis/leaderboard.ts';
import type { Week } from '../analysis/weeks.ts';
import type { Language } from '../language.ts';
import { TEXT } from '../language.ts';
import { drawLeaderboard } from '../render/leaderboard.ts';
import { PALETTE } from '../render/palette.ts';
import { formatWeek } from '../report/dates.ts';
import { type Line, leaderboardNotes, sectionsOf } from '../report/leaderboard.ts';
import type { Entry } from '../store/records.ts';
import { card, embedColour, together } from './cards.ts';
import { makeCustomId } from './command.ts';
import { type Button, buttonRow } from './components.ts';
import { sendPastFilters } from './discord-errors.ts';
import { plainTextWithin } from './plain-text.ts';
import type { Draft } from './reply.ts';

export const LEADERBOARD = 'leaderboard';

// With these, the tables stay inside the 4,096 characters of an embed's description.
const LENGTHS = { strongest: 10, improved: 5, active: 5 };
const MAX_NAME_LENGTH = 80;

/** Only the weekly post has this button, so it is also how that post is known again. */
export const ownPlaceId = ({ end }: Week): string => makeCustomId(LEADERBOARD, 'place', end);

function describeTables(standings: Standings, language: Language, showsNames: boolean): string {
  const describe = ({ place, name, score, origins }: Line) => {
    const who = showsNames ? plainTextWithin(name, MAX_NAME_LENGTH) : '…';
    return TEXT.leaderboard.line(place, who, score, origins)[language];
  };
  return sectionsOf(standings, LENGTHS, language)
    .map(({ heading, needs, lines }) =>
      [bold(heading), ...(lines.length > 0 ? lines.map(describe) : [needs])].join('\n'),
    )
    .join('\n\n');
}

/** Sends a week's tables as text and a picture. If AutoMod objects to a name, the picture alone has the names. */
export async function sendLeaderboard(
  standings: Standings<Entry>,
  language: Language,
  buttons: Button[],
  send: (draft: Draft) => Promise<void>,
): Promise<void> {
  const { week, timeZone, active, bestGame } = standings;
  const label = TEXT.leaderboard.seeBestGame[language];
  const all = [
    ...buttons,
    ...(bestGame ? [{ label, id: makeCustomId(LEADERBOARD, 'game', bestGame.result.reportId) }] : []),
  ];
  const components = all.length > 0 ? [buttonRow(all)] : [];
  const dates = plainTextWithin(formatWeek(week, language, timeZone), MAX_NAME_LENGTH * 2);
  const embed = { title: TEXT.leaderboard.title[language], color: embedColour(PALETTE.wood) };
  if (active.length === 0)
    return send({ embeds: [{ ...embed, description: `${dates}\n\n${TEXT.leaderboard.empty[language]}` }], components });

  const picture = await drawLeaderboard(standings, language);
  const altText = TEXT.leaderboard.altText[language];
  const footer = { text: leaderboardNotes(standings, language).join('\n') };
  const sendWith = (showsNames: boolean) => () => {
    const description = `${dates}\n\n${describeTables(standings, language, showsNames)}`;
    return send({
      ...together([card({ ...embed, description, footer }, 'leaderboard.png', picture, altText)]),
      components,
    });
  };
  await sendPastFilters(sendWith(true), sendWith(false));
}
