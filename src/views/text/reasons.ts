// Why a move was bad, in words.
import type { Reason } from '../../analysis/game/report.ts';
import { type Localized, TEXT } from '../../locales/index.ts';

const { reasons, pieces } = TEXT;

/** Whole sentences, with no space after the last. */
export function describeReason(reason: Reason): Localized {
  switch (reason.kind) {
    case 'missed-mate':
      return reasons[reason.mayBeShorter ? 'missedMateWithin' : 'missedMate'](reason.plies);
    case 'allows-mate':
      return reasons[reason.mayBeShorter ? 'allowsMateWithin' : 'allowsMate'](reason.plies);
    case 'loses-piece':
      return reasons.losesPiece(pieces[reason.piece]);
    case 'missed-capture':
      return reasons.missedCapture(pieces[reason.piece]);
  }
}

/** A short noun for a kind of mistake. */
export const reasonName = (kind: Reason['kind']): Localized => reasons.names[kind];

/** One thing to take away from a mistake. */
export const lessonOf = (reason: Reason): Localized => reasons.lessons[reason.kind];
