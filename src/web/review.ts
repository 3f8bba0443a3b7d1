// A report as a page to walk through, and the verdict on a move that its reader tries.
import { analyseMove } from '../analysis/game/analyse.ts';
import { LABEL_LOSS } from '../analysis/game/evaluation.ts';
import type { MoveReport, Report } from '../analysis/game/report.ts';
import { LINES, linesOf, missesMate, storyOf, winRateOf } from '../analysis/game/story.ts';
import { type Localized, TEXT } from '../locales/index.ts';
import { itemAt } from '../shared/arrays.ts';
import { printable, shorten } from '../shared/text.ts';
import { yieldToEventLoop } from '../shared/time.ts';
import { type Game, SIDES, type Side } from '../shogi/game.ts';
import type { Reader } from '../shogi/notation.ts';
import type { Searcher, Ticket } from '../usi/search.ts';
import { describeEngine, describeResult, sideName, tidyName } from '../views/text/game.ts';
import { describeReason } from '../views/text/reasons.ts';
import { describeFall, describeGraph, describeMistake, describePlay } from '../views/text/report.ts';
import { describeStory } from '../views/text/story.ts';
import { arrowsFor, firstFrame, framesAfter, playable, playersOf, viewOf } from './frames.ts';
import type { Frame, Note, ReviewMove, ReviewScreen, Variation } from './protocol.ts';

const MAX_COMMENT_LENGTH = 1000;
/** Of the engine's answer to a sound move. */
const ANSWER_PLIES = 5;
/** Listing the legal moves of this many positions takes some milliseconds. */
const FRAMES_AT_ONCE = 8;

/** The arrows of a bad move, and its two lines. A tactic's targets are ringed in the position where it shows. */
function evidenceOf(move: MoveReport, before: Frame, reader: Reader, playedName: Localized) {
  const lines = linesOf(move);
  const marks = move.explanation?.proof?.marks;
  const variations = LINES.map((kind): Variation => {
    const frames = framesAfter(before, lines[kind], reader).map((frame, index) =>
      kind === lines.proof && marks?.after === index + 1 ? { ...frame, targets: marks.targets } : frame,
    );
    return { kind, name: (kind === 'played' ? playedName : TEXT.board.arrows.better)[reader.language], frames };
  });
  const [after] = itemAt(variations, 0).frames;
  const reply = after && lines.proof === 'played' ? arrowsFor('reply', after, lines.played[1], reader) : [];
  return {
    label: move.label ?? ('missed-mate' as const),
    arrows: [
      ...arrowsFor('played', before, move.usi, reader, playedName),
      ...reply,
      ...arrowsFor('better', before, move.best, reader),
    ],
    targets: marks && marks.after <= 1 + reply.length ? marks.targets : undefined,
    variations: variations.filter(({ frames }) => frames.length > 0),
  };
}

function noteOn(report: Report, move: MoveReport, before: Frame, reader: Reader): Note {
  const { title, reason, betterLine } = describeMistake(report, move, reader);
  const evidence = evidenceOf(move, before, reader, TEXT.board.arrows.played);
  // A declaration has no arrow and no line to step through.
  const isShown = evidence.arrows.some(({ kind }) => kind === 'better');
  return { title, lines: isShown ? [reason] : [reason, betterLine], ...evidence };
}

const commentOf = (comment: string | undefined): string | undefined =>
  comment && shorten(comment, MAX_COMMENT_LENGTH).split('\n').map(printable).join('\n').trim();

const withLegalMoves = (note: Note): Note => ({
  ...note,
  variations: note.variations.map((variation) => ({ ...variation, frames: variation.frames.map(playable) })),
});

/** `own` is the reader's side, if it is known. With `canAsk`, every position has its legal moves. */
export async function reviewScreen(
  report: Report,
  own: Side | null,
  reader: Reader,
  canAsk: boolean,
): Promise<ReviewScreen> {
  const { game, winRates } = report;
  const { language } = reader;
  const story = storyOf(report, own);
  function standingAt(plies: number) {
    const side = own ?? 'black';
    const rate = Math.round(winRateOf(report, side, plies));
    return {
      winRate: itemAt(winRates, plies),
      standing: TEXT.position.winRate(sideName(game, side, language), rate)[language],
    };
  }
  const frames: ReviewMove[] = [
    { ...firstFrame({ sfen: game.initialSfen }), ...standingAt(0), title: TEXT.web.start[language] },
  ];
  for (const move of report.moves) {
    const { ply, side, usi, label } = move;
    const before = itemAt(frames, ply - 1);
    const note = label || missesMate(move) ? noteOn(report, move, before, reader) : undefined;
    const after = itemAt(framesAfter(before, [usi], reader), 0);
    const frame = {
      ...after,
      ...standingAt(ply),
      title: TEXT.match.lastMove(ply, sideName(game, side, language), after.text ?? '')[language],
      comment: commentOf(game.moves[ply - 1]?.comment),
    };
    frames.push(canAsk ? { ...playable(frame), note: note && withLegalMoves(note) } : { ...frame, note });
    if (note || ply % FRAMES_AT_ONCE === 0) await yieldToEventLoop();
  }
  if (canAsk) frames[0] = playable(itemAt(frames, 0));

  const sides = SIDES.map((side) => ({
    heading: [sideName(game, side, language), tidyName(game[side].name)]
      .filter(Boolean)
      .join(TEXT.punctuation.colon[language]),
    lines: describePlay(report, side, language),
  }));
  const told = describeStory(report, story, reader).map(({ heading, text }) => ({ heading, lines: [text] }));
  const ahead = (side: Side) => TEXT.report.ahead(sideName(game, side, language))[language];
  const remarks = [
    ...(game.warnings ?? []).map(({ text }) => text[language]),
    ...(story.moments.length === 0 ? [TEXT.report.flawless[language]] : []),
  ];
  return {
    kind: 'review',
    ...viewOf(reader, own ?? 'black'),
    players: playersOf(game, language),
    frames,
    shown: (story.deciding ?? story.boards[0]?.move)?.ply ?? game.moves.length,
    heading: describeResult(game, language),
    graph: { description: describeGraph(report, language), ahead: { black: ahead('black'), white: ahead('white') } },
    sections: [...(remarks.length > 0 ? [{ heading: '', lines: remarks }] : []), ...told, ...sides],
    smallPrint: describeEngine(report, language),
  };
}

/** Judges `tried`, a move from `before`, as a report would. Its first variation starts with that move. */
export async function whatIf(
  { game, before, tried }: { game: Game; before: Frame; tried: Frame & { usi: string } },
  reader: Reader,
  searcher: Searcher,
  ticket: Ticket,
): Promise<Note> {
  const { language } = reader;
  const words = TEXT.web.whatIf;
  const { report, move, answer } = await analyseMove(before.sfen, tried.usi, searcher, ticket);
  const rates = [0, 1].map((plies) => winRateOf(report, move.side, plies));
  const fall = describeFall(sideName(game, move.side, language), rates, language);
  const sentences = (...texts: Localized[]) => [
    [...texts.map((text) => text[language]), fall].join(TEXT.punctuation.sentenceGap[language]),
  ];
  const reason = move.explanation?.reason;
  if (reason) {
    const verdict = move.label ? TEXT.labels[move.label] : TEXT.story.headings.missedMate;
    return withLegalMoves({
      title: words.bad(tried.text ?? '', verdict)[language],
      lines: sentences(describeReason(reason)),
      ...evidenceOf(move, before, reader, TEXT.retry.yourTry),
    });
  }
  const frames = framesAfter(before, [tried.usi, ...answer.slice(0, ANSWER_PLIES)], reader);
  const best = framesAfter(before, [move.best], reader)[0]?.text ?? TEXT.mistake.declaration[language];
  return withLegalMoves({
    title: words.title(tried.text ?? '')[language],
    label: null,
    lines: sentences(move.best === tried.usi ? words.best : words.sound(LABEL_LOSS.inaccuracy, best)),
    arrows: arrowsFor('reply', tried, answer[0], reader),
    variations: [{ kind: 'played', name: TEXT.retry.yourTry[language], frames }],
  });
}
