import type { ParsedMove } from '../kifu/typed-move.ts';
import { TEXT } from '../language.ts';
import { Refusal } from '../refusal.ts';
import { shorten } from '../report/text.ts';

const QUOTED_LENGTH = 24;

export function badMove(text: string, move: Extract<ParsedMove, { kind: 'illegal' | 'unreadable' }>): Refusal {
  const quoted = shorten(text.trim(), QUOTED_LENGTH);
  if (move.kind === 'unreadable') {
    return new Refusal('unreadable-move', TEXT.match.unreadableMove(quoted));
  }
  return new Refusal('illegal-move', TEXT.match.illegalMove(quoted, move.explanation));
}

export const stillThinking = () => new Refusal('not-your-turn', TEXT.match.stillThinking);

export const nothingToTakeBack = () => new Refusal('nothing-to-take-back', TEXT.match.nothingToTakeBack);

export const cannotDeclare = () => new Refusal('cannot-declare', TEXT.match.cannotDeclare);

export const cannotExplain = () => new Refusal('cannot-explain', TEXT.match.cannotExplain);

export const noMatch = () => new Refusal('no-match', TEXT.match.none);

export const outOfDate = () => new Refusal('out-of-date', TEXT.match.outOfDate);

export const alreadyPlaying = () => new Refusal('already-playing', TEXT.match.alreadyPlaying);

export const reportsOwed = () => new Refusal('reports-owed', TEXT.match.reportsOwed);

export const tooManyMatches = () => new Refusal('too-many-matches', TEXT.match.tooMany);
