// Puzzles and "Try it" on the page. They are judged and stored just as in Discord.

import { solves } from '../club/profile/profile.ts';
import { type AttemptView, giveUp, openNext, playMove, type Try, takeHint, viewOf } from '../club/puzzles/attempts.ts';
import { findRetry, type Retry, tryMove } from '../club/puzzles/retries.ts';
import { type Language, type Localized, TEXT } from '../locales/index.ts';
import { showsMatch } from '../play/hosting/fair-play.ts';
import { legalMovesAt } from '../play/match/choices.ts';
import { outOfDate } from '../play/match/turns.ts';
import { itemAt } from '../shared/arrays.ts';
import { sideToMove } from '../shogi/game.ts';
import type { Reader } from '../shogi/notation.ts';
import { describeAnswer, describeHint, describeRetry, describeVerdict } from '../views/text/profile.ts';
import { describeEnding, describeQuestion, describeStanding, isOwnWay } from '../views/text/puzzle.ts';
import { arrowsFor, firstFrame, framesAfter, viewOf as pageViewOf, playable } from './frames.ts';
import type { Grant } from './links.ts';
import type { Act, Action, Frame, PlayScreen } from './protocol.ts';
import type { WebServices } from './services.ts';

const actionsOf = (labels: Record<string, Localized | false>, language: Language): Action[] =>
  Object.entries(labels).flatMap(([id, label]) => (label ? { id, label: label[language] } : []));

const nextAction = (label: Localized, language: Language): Action => ({
  id: 'next',
  label: label[language],
  isPrimary: true,
});

type Parts = Pick<PlayScreen, 'frames' | 'shown' | 'smallPrint' | 'actions' | 'revision'>;

/** The first line of `text` is the heading. */
function screenOf(reader: Reader, [heading = '', ...lines]: string[], parts: Parts): PlayScreen {
  const { language } = reader;
  const players = { black: { name: TEXT.sides.black[language] }, white: { name: TEXT.sides.white[language] } };
  const view = pageViewOf(reader, sideToMove(itemAt(parts.frames, 0).sfen, 0));
  return { kind: 'play', ...view, players, heading, lines, ...parts };
}

/** A position to move in, with the try that has just failed there. */
const asking = (frame: Frame, failed: string | undefined, reader: Reader): Frame => ({
  ...playable(frame),
  arrows: arrowsFor('played', frame, failed, reader, TEXT.retry.yourTry),
});

function puzzleScreen(view: AttemptView & { tried?: Try }, reader: Reader, hasHint = false): PlayScreen {
  const { puzzle, attempt, tried } = view;
  const { moves, rest, ending } = attempt;
  const { language } = reader;
  const start = firstFrame({ sfen: puzzle.sfen, usi: puzzle.previous });
  const parts = { smallPrint: describeStanding(view, language, Date.now()), revision: moves.length };
  if (!ending) {
    const frames = [start, ...framesAfter(start, moves, reader)];
    const failed = tried?.judgement.kind === 'right' ? undefined : tried?.usi;
    frames[moves.length] = asking(itemAt(frames, moves.length), failed, reader);
    const actions = actionsOf({ hint: TEXT.buttons.hint, 'give-up': TEXT.puzzle.giveUp }, language);
    return screenOf(reader, describeQuestion(view, reader, hasHint), {
      ...parts,
      frames,
      shown: moves.length,
      actions,
    });
  }
  const line = ending === 'solved' && isOwnWay(view) ? [...moves, ...rest] : [...puzzle.line, ...puzzle.sequel];
  const arrows = arrowsFor('better', start, puzzle.line[0], reader, null);
  return screenOf(reader, describeEnding(view, reader), {
    ...parts,
    frames: [{ ...start, arrows }, ...framesAfter(start, line, reader)],
    shown: ending === 'solved' ? moves.length : 0,
    actions: [nextAction(TEXT.puzzle.next, language)],
  });
}

/** A link's attempt, after `act` if there is one. An attempt that has moved on in Discord is shown as it is now. */
export async function usePuzzle(grant: Grant<'puzzle'>, services: WebServices, act?: Act): Promise<PlayScreen> {
  const { store, searcher, matches, links } = services;
  const { memberId, subject } = grant;
  const isInPlay = (initialSfen: string) => showsMatch({ initialSfen, moves: [] }, matches.underWay());
  const solving = { store, searcher, memberId, guildId: subject.guildId, name: subject.name, isInPlay };
  if (act?.id === 'next') {
    const view = await openNext(solving);
    return {
      ...puzzleScreen(view, grant),
      link: await links.tokenFor(grant, { ...subject, attemptId: view.attempt.id }),
    };
  }
  const view = await viewOf(solving, subject.attemptId);
  if (!act || view.attempt.ending || act.revision !== view.attempt.moves.length) return puzzleScreen(view, grant);
  if (act.id === 'hint') return puzzleScreen(await takeHint(solving, view), grant, true);
  if (act.id === 'give-up') return puzzleScreen(await giveUp(solving, view), grant);
  if (act.id === 'move') return puzzleScreen(await playMove(solving, view, act.usi ?? ''), grant);
  throw outOfDate();
}

function retryParts(retry: Retry, reader: Reader) {
  const { task, progress } = describeRetry(retry, reader);
  const start = firstFrame({ sfen: retry.puzzle.sfen, usi: retry.puzzle.previous });
  return { task, start, parts: { smallPrint: progress, revision: 0 } };
}

/** `text` replaces the task, or with a hint follows it. */
function retryQuestion(retry: Retry, reader: Reader, text: (task: string) => string[], failed?: string): PlayScreen {
  const { task, start, parts } = retryParts(retry, reader);
  const labels = { hint: TEXT.buttons.hint, reveal: TEXT.retry.showAnswer, next: retry.total > 1 && TEXT.retry.next };
  const actions = actionsOf(labels, reader.language);
  return screenOf(reader, text(task), { ...parts, frames: [asking(start, failed, reader)], shown: 0, actions });
}

/** `found` is the member's move that solved it, and the verdict on that. */
function retryAnswer(retry: Retry, reader: Reader, found?: { usi: string; lines: string[] }): PlayScreen {
  const { puzzle, total } = retry;
  const { start, parts } = retryParts(retry, reader);
  const arrows = [
    ...arrowsFor('played', start, puzzle.played, reader),
    ...arrowsFor('better', start, puzzle.line[0], reader),
  ];
  const line = found && found.usi !== puzzle.line[0] ? [found.usi] : puzzle.line;
  return screenOf(reader, [...(found?.lines ?? []), ...describeAnswer(puzzle, reader)], {
    ...parts,
    frames: [{ ...start, arrows }, ...framesAfter(start, line, reader)],
    shown: found ? 1 : 0,
    actions: total > 1 ? [nextAction(TEXT.retry.next, reader.language)] : [],
  });
}

/** A link's position, after `act` if there is one. */
export async function useRetry(grant: Grant<'retry'>, services: WebServices, act?: Act): Promise<PlayScreen> {
  const { memberId, subject, language } = grant;
  const retry = await findRetry(services.store, memberId, subject, act?.id === 'next');
  const { source, puzzle } = retry;
  if (!act) return retryQuestion(retry, grant, (task) => [task]);
  if (act.id === 'hint') return retryQuestion(retry, grant, (task) => [task, describeHint(puzzle, language)]);
  if (act.id === 'reveal') return retryAnswer(retry, grant);
  if (act.id === 'next') {
    const link = await services.links.tokenFor(grant, { kind: 'retry', source, ply: puzzle.ply });
    return { ...retryQuestion(retry, grant, (task) => [task]), link };
  }
  const { usi = '' } = act;
  if (act.id !== 'move' || !legalMovesAt(puzzle.sfen).includes(usi)) throw outOfDate();
  const { verdict, ...after } = await tryMove({ ...services, memberId }, retry, usi);
  const lines = describeVerdict(puzzle, usi, verdict, grant);
  return solves(verdict) ? retryAnswer(after, grant, { usi, lines }) : retryQuestion(after, grant, () => lines, usi);
}
