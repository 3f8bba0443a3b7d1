// The story of a game in words.
import type { MoveReport, Report } from '../../analysis/game/report.ts';
import { concreteReason, type Moment, type Story } from '../../analysis/game/story.ts';
import { positionsOf } from '../../kifu/replay.ts';
import { type Language, type Localized, TEXT } from '../../locales/index.ts';
import { itemAt } from '../../shared/arrays.ts';
import type { Game, Side } from '../../shogi/game.ts';
import { formatMove, type Reader } from '../../shogi/notation.ts';
import { openingsOf } from '../../shogi/openings.ts';
import { isUsiMove } from '../../shogi/rules.ts';
import { sideName } from './game.ts';
import { describeReason, lessonOf } from './reasons.ts';

const { story: WORDS, punctuation } = TEXT;
const MAX_MATES_NAMED = 6;

/** A side's opening and castle. Empty if neither has a name. */
export function describeOpening(game: Game, side: Side, language: Language): string {
  const { openings, castles } = openingsOf(game)[side];
  const names = [openings.at(-1), castles.at(-1)].flatMap((name) => name?.[language] ?? []);
  return [...new Set(names)].join(punctuation.dot[language]);
}

export interface StoryLine {
  heading: string;
  text: string;
}

/** Only what the game has to tell, so it may be empty. It names sides, never players. */
export function describeStory({ game }: Report, story: Story, reader: Omit<Reader, 'pieces'>): StoryLine[] {
  const { language, notation } = reader;
  const { deciding, lostWhileWinning: lost, missedMates, praise, lesson } = story;
  const positions = positionsOf(game);
  const nameOf = (side: Side) => sideName(game, side, language);
  const lines: StoryLine[] = [];
  function tell(heading: Localized, ...sentences: (Localized | null)[]): void {
    const text = sentences.flatMap((sentence) => sentence?.[language] ?? []).join(punctuation.sentenceGap[language]);
    lines.push({ heading: heading[language], text });
  }
  const write = (ply: number, usi: string) =>
    formatMove(itemAt(positions, ply - 1), usi, notation, game.moves[ply - 2]?.usi);
  const name = ({ ply, side, usi }: MoveReport) => WORDS.move(nameOf(side), ply, write(ply, usi));
  function nameMate({ move, turns }: Moment): string {
    const reason = move.explanation?.reason;
    const plies = reason && 'plies' in reason && !reason.mayBeShorter ? reason.plies : null;
    const when = turns.map(({ ply }) => ply);
    return WORDS.missedMate(nameOf(move.side), when, plies)[language];
  }

  if (lost) tell(WORDS.headings[lost.ending], WORDS[lost.ending](nameOf(lost.side), Math.round(lost.winRate)));
  if (deciding) {
    const reason = concreteReason(deciding);
    const { ply, usi, best } = deciding;
    const better = best !== usi && isUsiMove(best) ? WORDS.better(write(ply, best)) : null;
    tell(
      WORDS.headings[game.winner ? 'deciding' : 'turning'],
      name(deciding),
      reason ? describeReason(reason) : better,
    );
  }
  if (missedMates.length > 0) {
    const named = missedMates.slice(0, MAX_MATES_NAMED).map(nameMate);
    tell(WORDS.headings.missedMate, WORDS.missedMates(named, missedMates.length - named.length));
  }
  if (praise) {
    tell(WORDS.headings.praise, name(praise.move), praise.kind === 'mate' ? WORDS.mate(praise.plies) : WORDS.answer);
  }
  if (lesson) tell(WORDS.headings.lesson(nameOf(lesson.side)), lessonOf(lesson.reason));
  return lines;
}
