// A profile in words, and the texts for trying its positions again.
import { sum } from 'simple-statistics';
import { LOSS_SOURCES, type PlayedGame, type Puzzle } from '../../analysis/game/played-game.ts';
import type { Profile, Verdict } from '../../club/profile/profile.ts';
import type { Retry } from '../../club/puzzles/retries.ts';
import { type Language, type Localized, TEXT } from '../../locales/index.ts';
import { formatLine, formatMove, moveOf, type Reader } from '../../shogi/notation.ts';
import { positionAfter } from '../../shogi/rules.ts';
import { describeEstimate, describeOneGame, formatEstimate } from './estimate.ts';
import { sideName } from './game.ts';
import { describeReason, lessonOf, reasonName } from './reasons.ts';

export function describeGames({ games, matches, rated }: Profile, language: Language): string {
  return TEXT.profile.games(games, matches, games - matches, rated < games, rated)[language];
}

/** Each source of loss as it is printed, so that words and pictures round them alike. */
export function formatLosses({ losses, missedMates }: Profile, language: Language) {
  const total = sum(Object.values(losses)) || 1;
  return LOSS_SOURCES.map((source) => {
    const times = source === 'missed-mate' ? TEXT.profile.times(missedMates)[language] : '';
    const share = losses[source] / total;
    const name = TEXT.profile.losses[source][language] + times;
    return { name, share, percent: `${Math.round(100 * share)}%`, points: `${Math.round(losses[source])}` };
  });
}

export function describeProfile(profile: Profile, language: Language) {
  const losses = formatLosses(profile, language).map(
    ({ name, percent, points }) => TEXT.profile.lossLine(name, percent, points)[language],
  );
  const summary = [describeGames(profile, language), ...describeEstimate(profile, profile.rated, language)];
  const mistakes = [
    ...profile.mistakes.map(({ reason, times }) => TEXT.profile.mistakeLine(reasonName(reason.kind), times)),
    ...profile.mistakes.slice(0, 1).map(({ reason }) => TEXT.profile.tip(lessonOf(reason))),
  ].map((line) => line[language]);
  const openings = profile.openings.map(
    ({ name, games, won, lost }) => TEXT.profile.openingLine(name, games, won, lost)[language],
  );
  const sections = [
    { heading: TEXT.profile.mistakesHeading[language], lines: mistakes },
    { heading: TEXT.profile.openingsHeading[language], lines: openings },
    { heading: TEXT.profile.lossHeading[language], lines: losses },
  ];
  return { summary, sections: sections.filter(({ lines }) => lines.length > 0) };
}

/** The chart in words: its first, middle and last points. */
export function describeHistory({ history }: Profile, language: Language): string {
  const points = [...new Set([history[0], history[history.length >> 1], history.at(-1)])].flatMap((point) => {
    if (!point) return [];
    const { value, range } = formatEstimate(point.estimate, language).wars;
    return TEXT.profile.historyPoint(point.game, value, range)[language];
  });
  return TEXT.profile.altText(points)[language].trim();
}

/** A one-line summary of a game, without its date. */
export function describePlayed(
  { side, hasWon, moves, origin, evidence }: Pick<PlayedGame, 'side' | 'hasWon' | 'moves' | 'origin' | 'evidence'>,
  language: Language,
): string {
  const parts = [
    TEXT.sides[side][language],
    hasWon !== null && (hasWon ? TEXT.profile.won : TEXT.profile.lost)[language],
    TEXT.profile.ownMoves(moves)[language],
    TEXT.profile.origins[origin][language],
    describeOneGame(evidence, language),
  ];
  return parts.filter(Boolean).join(TEXT.punctuation.dot[language]);
}

const positionOf = ({ sfen }: Puzzle, moves: string[] = []) => positionAfter({ initialSfen: sfen, moves });

export const writeTry = (puzzle: Puzzle, usi: string, { notation }: Reader): string =>
  formatMove(positionOf(puzzle), usi, notation, puzzle.previous);

/** `player` names the side that moved, for a position that need not be the member's own. */
export function describeTask(puzzle: Puzzle, reader: Reader, player?: string): string {
  const { ply, loss, reason, played } = puzzle;
  const isMate = reason?.kind === 'missed-mate';
  const task = isMate ? TEXT.retry.findMate(reason.plies) : TEXT.retry.findBetter;
  if (player) return TEXT.retry.reportTask(player, ply, writeTry(puzzle, played, reader), task)[reader.language];
  return (isMate ? TEXT.retry.missedMateTask(ply, task) : TEXT.retry.task(ply, Math.round(loss), task))[
    reader.language
  ];
}

/** The task of a position that is tried again, and how far the member has come. */
export function describeRetry({ puzzle, side, inReport, solved, total }: Retry, reader: Reader) {
  const { language } = reader;
  const progress = inReport ? TEXT.retry.position(inReport.nth, total) : TEXT.retry.progress(solved, total);
  const player = inReport && sideName(inReport.game, side, language);
  return { task: describeTask(puzzle, reader, player), progress: progress[language] };
}

/** Which piece the better move uses. */
export function describeHint(puzzle: Puzzle, language: Language): string {
  const [best] = puzzle.line;
  const piece = TEXT.pieces[moveOf(positionOf(puzzle), best).pieceType];
  return TEXT.retry[best.includes('*') ? 'hintDrop' : 'hintPiece'](piece)[language];
}

export function describeAnswer(puzzle: Puzzle, reader: Reader): string[] {
  const line = formatLine(positionOf(puzzle), puzzle.line, reader.notation, puzzle.previous);
  const played = writeTry(puzzle, puzzle.played, reader);
  const why = puzzle.reason ? describeReason(puzzle.reason) : '';
  return [TEXT.retry.bestLine(line), TEXT.retry.inTheGame(played, why)].map((text) => text[reader.language].trim());
}

export function describeVerdict(puzzle: Puzzle, usi: string, verdict: Verdict, reader: Reader): string[] {
  const move = writeTry(puzzle, usi, reader);
  const words = (...lines: Localized[]) => lines.map((line) => line[reader.language].trim());
  if (verdict.kind !== 'poor') return words(TEXT.retry[verdict.kind](move));
  const { loss, reason, refutation } = verdict;
  if (reason?.kind === 'missed-mate') return words(TEXT.retry.noMate(move));
  const answer = formatLine(positionOf(puzzle, [usi]), refutation, reader.notation, usi);
  return words(
    TEXT.retry.poor(move, Math.round(loss), Math.round(puzzle.loss), reason ? describeReason(reason) : ''),
    ...(answer ? [TEXT.mistake.refutation(move, answer)] : []),
  );
}
