import { withoutInvisibles } from './characters.ts';
import { decodeText } from './decode.ts';
import { csaEntries, isCsa } from './formats/csa.ts';
import { type Draft, draftOf } from './formats/draft.ts';
import type { Entry } from './formats/entry.ts';
import { jkfEntries, jsonIn } from './formats/jkf.ts';
import { hasMoveHeading, kifEntries } from './formats/kif.ts';
import { linesOf } from './formats/lines.ts';
import { type Game, MAX_PLIES, MAX_RECORD_BYTES, opponentOf, type Side } from './game.ts';
import { allVerdicts, describe } from './headers.ts';
import { namedWinner, outcomeOf } from './outcome.ts';
import { notARecord, tooLarge, tooLong } from './refusals.ts';
import { replay } from './replay.ts';
import { startPosition } from './start-position.ts';
import { refuseVariantNamed } from './variants.ts';

const WEB_PAGE = /^<(?:!doctype|!--|\?xml|html|head|body|meta|title|script|div|h1)\b/i;
const CHESS_OPENING = /(?:^|\s)1\. ?(?:[b-g][34]|N[cf]3) /;

/** Reads one game in any format, told by its content. The record is read whole, or a Refusal names the fault. */
export function readRecord(input: Uint8Array | string): Game {
  if (Buffer.byteLength(input) > MAX_RECORD_BYTES) throw tooLarge();
  const text = withoutInvisibles(typeof input === 'string' ? input : decodeText(input)).trim();
  if (text === '') throw notARecord('empty');
  if (WEB_PAGE.test(text)) throw notARecord('web-page');

  const draft = draftOf(entriesOf(text));
  if (draft.moves.length === 0 && CHESS_OPENING.test(text)) refuseVariantNamed('chess');
  if (!draft.isRecord) throw notARecord('not-a-record');
  return gameOf(draft);
}

function entriesOf(text: string): Iterable<Entry> {
  const lines = linesOf(text);
  const json = jsonIn(lines);
  if (json) return jkfEntries(json);
  return !hasMoveHeading(lines) && isCsa(lines) ? csaEntries(lines) : kifEntries(lines);
}

function gameOf(draft: Draft): Game {
  const description = describe(draft.headers);
  const start = startPosition(draft.setup, draft.headers.handicap, draft.moves[0]?.written);
  const verdicts = allVerdicts(draft.headers, draft.verdicts);
  const lostByFoul = (side: Side) =>
    verdicts.some(({ ending }) => ending === 'illegal-move') || namedWinner(verdicts) === opponentOf(side);
  const { moves, positions, offender } = replay(start, draft.moves, lostByFoul);
  if (moves.length > MAX_PLIES) throw tooLong();
  // Programs write 0:00 for every move of a game that had no clock.
  const isTimed = moves.some(({ seconds }) => seconds);
  return {
    initialSfen: start.sfen,
    moves: isTimed ? moves : moves.map(({ seconds: _, ...move }) => move),
    ...description,
    ...(offender ? { winner: opponentOf(offender), ending: 'illegal-move' } : outcomeOf(verdicts, positions)),
  };
}
