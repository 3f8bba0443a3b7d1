import { type PooledSide, plainMeanLoss, scoreOf } from '../../analysis/game/mean-loss.ts';
import type { MoveReport, Report, SideReport } from '../../analysis/game/report.ts';
import { concreteReason, linesOf, type Moment, storyOf, winRateOf } from '../../analysis/game/story.ts';
import { positionsOf } from '../../kifu/replay.ts';
import { writeKif } from '../../kifu/write-kif.ts';
import { type Language, TEXT } from '../../locales/index.ts';
import { SIDES, type Side } from '../../shogi/game.ts';
import { formatLine, formatMove, type Reader, USUAL_NOTATION } from '../../shogi/notation.ts';
import { DECLARATION } from '../../shogi/rules.ts';
import { describeEstimate } from './estimate.ts';
import { describeEngine, sideName } from './game.ts';
import { describeReason } from './reasons.ts';
import { describeOpening, describeStory } from './story.ts';

export const NO_FIGURE = '—';

type PaperFigures = Pick<SideReport, 'meanLoss' | 'positions'>;

function signed(value: number): string {
  const rounded = Math.round(value);
  return rounded < 0 ? `−${-rounded}` : `${rounded > 0 ? '+' : ''}${Math.abs(rounded)}`;
}

/** Over fewer moves, the paper's mean loss says more about one move than about the player. */
const PAPER_MOVES_NEEDED = 20;

const formatShare = (share: number | null): string => (share === null ? NO_FIGURE : `${Math.round(share * 100)}%`);

/** A side's figures as they are printed, so that words and pictures round them alike. */
export function formatFigures(report: Report, side: Side) {
  const meanLoss = plainMeanLoss(report, side);
  return {
    meanLoss: meanLoss === null ? NO_FIGURE : `${Math.round(meanLoss)}`,
    matchRate: formatShare(report[side].matchRate),
  };
}

const figureLine = (figure: keyof typeof TEXT.report.figures, value: string, language: Language, note?: string) =>
  TEXT.report.figure(TEXT.report.figures[figure], value, note)[language];

function describePaperLoss({ meanLoss, positions }: PaperFigures, language: Language): string[] {
  const value = meanLoss === null ? NO_FIGURE : signed(meanLoss);
  const line = figureLine('paperLoss', value, language, TEXT.report.countedMoves(positions)[language]);
  return meanLoss === null ? [line] : [line, TEXT.report.paperLossNote[language]];
}

/** The paper's mean loss and the estimate, pooled over several games. */
export const describeStrength = (side: PooledSide, language: Language): string[] => [
  ...describePaperLoss(side, language),
  ...describeEstimate(side, side.games, language),
];

const describeCounts = ({ counts }: SideReport, language: Language): string =>
  TEXT.report.counts(counts.blunder, counts.mistake, counts.inaccuracy)[language];

export const describeMeanLoss = (report: Report, side: Side, language: Language): string =>
  figureLine('meanLoss', formatFigures(report, side).meanLoss, language, TEXT.report.lowerIsBetter[language]);

/** The figures that are stored with a side, a line for each. */
export function describeSide(side: SideReport, language: Language): string[] {
  return [
    describeCounts(side, language),
    figureLine('matchRate', formatShare(side.matchRate), language),
    ...(side.positions >= PAPER_MOVES_NEEDED ? describePaperLoss(side, language) : []),
    ...describeEstimate(side, 1, language),
  ];
}

/** What a side played and how well. It leaves out the player's name. */
export function describePlay(report: Report, side: Side, language: Language): string[] {
  const opening = describeOpening(report.game, side, language);
  return [opening, describeMeanLoss(report, side, language), ...describeSide(report[side], language)].filter(Boolean);
}

/** A side's win rate before and after a move. */
export const describeFall = (name: string, winRates: number[], language: Language): string =>
  TEXT.mistake.fall(name, winRates.map((rate) => `${Math.round(rate)}%`).join(' → '))[language];

/** The graph in words: the win rate at each quarter of the game. */
export function describeGraph({ game, winRates }: Report, language: Language): string {
  const plies = new Set([1, 2, 3, 4].map((quarter) => Math.ceil((game.moves.length * quarter) / 4)));
  const rates = [...plies].map((ply) => TEXT.report.graphPoint(Math.round(winRates[ply] ?? 50), ply)[language]);
  return TEXT.report.graphAltText(sideName(game, 'black', language), rates)[language];
}

/** The positions before and after a move, and the move before it. */
export function surroundingsOf({ game }: Report, { ply }: MoveReport) {
  const [before, after] = positionsOf(game).slice(ply - 1, ply + 1);
  if (!before || !after) throw new RangeError(`The game has no move ${ply}`);
  return { before, after, previous: game.moves[ply - 2]?.usi };
}

/** Of a better line that proves nothing. */
const UNPROVED_PLIES = 3;

/** What was wrong with a labelled move or a missed mate. `played` and `better` are the two moves alone, for a board's arrows. */
export function describeMistake(report: Report, move: MoveReport, { language, notation }: Omit<Reader, 'pieces'>) {
  const { ply, side, usi, best, label, explanation } = move;
  const { before, after, previous } = surroundingsOf(report, move);
  const lines = linesOf(move);
  const isPunished = lines.proof === 'played';

  const shown = isPunished ? [best] : lines.better.slice(0, concreteReason(move) ? undefined : UNPROVED_PLIES);

  const played = formatMove(before, usi, notation, previous);
  const declaration = best === DECLARATION ? TEXT.mistake.declaration[language] : undefined;
  const line = declaration ?? formatLine(before, shown, notation, previous);
  const answer = isPunished ? formatLine(after, lines.played.slice(1), notation, usi) : '';
  const why = explanation?.reason ? [describeReason(explanation.reason)[language]] : [];
  const rates = [ply - 1, ply].map((plies) => winRateOf(report, side, plies));
  const fall = describeFall(sideName(report.game, side, language), rates, language);
  const title = label ? TEXT.mistake.title(ply, played, TEXT.labels[label]) : TEXT.mistake.mateTitle(ply, played);
  return {
    title: title[language],
    reason: [...why, fall].join(TEXT.punctuation.sentenceGap[language]),
    betterLine: TEXT.mistake.better(line)[language],
    refutation: answer ? TEXT.mistake.refutation(played, answer)[language] : null,
    played,
    better: declaration ?? formatMove(before, best, notation, previous),
  };
}

/** The words that go with a board. */
export function describeMoment(report: Report, { move, turns }: Moment, reader: Omit<Reader, 'pieces'>) {
  const { title, reason, refutation, betterLine } = describeMistake(report, move, reader);
  const others = turns.filter((turn) => turn !== move).map(({ ply }) => ply);
  const again = others.length > 0 ? TEXT.mistake.missedAgain(others)[reader.language] : null;
  return { title, lines: [reason, refutation, betterLine, again].filter((line) => line !== null) };
}

/** The comment that ShogiHome graphs: a score for Black. */
const scoreComment = (blackWinRate: number): string => `#評価値=${Math.round(scoreOf(blackWinRate))}`;

/** The game with its story and figures at its start, a score at every move, and a comment and a better line at each mistake. */
export function annotatedKif(report: Report, language: Language, notation = USUAL_NOTATION[language]): Buffer {
  const summary = SIDES.flatMap((side) => [
    `[${sideName(report.game, side, language)}]`,
    ...describePlay(report, side, language),
  ]);
  const story = storyOf(report, null);
  const told = describeStory(report, story, { language, notation }).map(
    ({ heading, text }) => heading + TEXT.punctuation.colon[language] + text,
  );
  const notes = new Map<number, { comment: string; variation?: string[] }>();
  notes.set(0, { comment: [describeEngine(report, language), ...told, ...summary].join('\n') });

  for (const move of story.moments.flatMap(({ turns }) => turns)) {
    const { title, lines } = describeMoment(report, { move, turns: [] }, { language, notation });
    const comment = [title, ...lines].join('\n');
    notes.set(move.ply, { comment, variation: move.explanation?.betterLine });
  }
  for (const [ply, winRate] of report.winRates.entries()) {
    const note = notes.get(ply);
    notes.set(ply, { ...note, comment: [note?.comment, scoreComment(winRate)].filter(Boolean).join('\n') });
  }
  return writeKif(report.game, notes);
}
