import { reverseColor } from 'tsshogi';
import type { PositionReport } from '../../analysis/position/analyse.ts';
import type { Mate } from '../../engine/mate.ts';
import { type Localized, TEXT } from '../../locales/index.ts';
import { opponentOf } from '../../shogi/game.ts';
import { formatLine, formatMove, type Reader } from '../../shogi/notation.ts';
import { positionAfter } from '../../shogi/rules.ts';

const WORDS = TEXT.position;

const lengthOf = ({ plies, isShortest }: Mate): Localized => (isShortest ? WORDS.mateIn : WORDS.mateWithin)(plies);

/** A sentence, and the moves that prove it. */
interface Finding {
  text: Localized;
  line?: string;
}

/** The most pressing comes first. */
function findingsOf(report: PositionReport, notation: Reader['notation']): Finding[] {
  const { sfen, turn, state, isProblem, mate, threat, winRate } = report;
  const [mover, opponent] = [TEXT.sides[turn], TEXT.sides[opponentOf(turn)]];
  if (state === 'checkmate' || state === 'declaration') return [{ text: WORDS[state](mover) }];
  if (state === 'forced-mate') return [{ text: WORDS.forcedMate(mover) }];

  const position = positionAfter({ initialSfen: sfen, moves: [] });
  const passed = position.clone();
  passed.setColor(reverseColor(position.color));
  const findings: Finding[] = [];
  if (typeof mate === 'object') {
    findings.push({ text: WORDS.mate(mover, lengthOf(mate)), line: formatLine(position, mate.line, notation) });
  }
  if (state === 'check') findings.push({ text: WORDS.check(mover) });
  if (typeof threat === 'object') {
    const text = WORDS.threat(mover, opponent, lengthOf(threat));
    findings.push({ text, line: formatLine(passed, threat.line, notation) });
  }
  if (findings.length === 0 && winRate !== null) findings.push({ text: WORDS.winRate(mover, Math.round(winRate)) });
  if (typeof mate === 'string') findings.push({ text: WORDS.noMate[mate](mover) });
  if (typeof threat === 'string' && state !== 'check' && !isProblem) findings.push({ text: WORDS.noThreat[threat] });
  return findings;
}

/** A position's answer in words. `headline` and `best` are short enough for its picture. */
export function describePosition(report: PositionReport, { language, notation }: Omit<Reader, 'pieces'>) {
  const { sfen, turn, isProblem, mate, candidates } = report;
  const position = positionAfter({ initialSfen: sfen, moves: [] });
  const findings = findingsOf(report, notation);
  const moves = candidates.map(({ line, winRate }, index) => {
    // A mate's line has been given in full above.
    const shown = formatLine(position, index === 0 && typeof mate === 'object' ? line.slice(0, 1) : line, notation);
    return WORDS.candidate(WORDS.places[language][index] ?? '', Math.round(winRate), shown)[language];
  });
  const best = candidates[0]?.line[0];
  return {
    title: WORDS.title(TEXT.sides[turn])[language],
    headline: findings[0]?.text[language],
    best: best === undefined ? undefined : { usi: best, label: formatMove(position, best, notation) },
    /** Paragraphs, each a list of lines. */
    paragraphs: [
      findings.flatMap(({ text, line }) => [text[language], ...(line ? [line] : [])]),
      isProblem && typeof mate === 'object' ? [] : moves,
      isProblem ? [WORDS.problem[language]] : [],
    ].filter((lines) => lines.length > 0),
  };
}
