// Positions and moves as the page shows them.
import { type Language, type Localized, TEXT } from '../locales/index.ts';
import { legalMovesAt } from '../play/match/choices.ts';
import { type Game, sideToMove } from '../shogi/game.ts';
import { formatMove, type Reader, type View } from '../shogi/notation.ts';
import { isUsiMove, playUsi, positionAfter } from '../shogi/rules.ts';
import { playerName } from '../views/text/game.ts';
import type { Arrow, Frame, Players, Side } from './protocol.ts';

type Place = Pick<Frame, 'sfen' | 'usi'>;

const positionAt = ({ sfen }: Place) => positionAfter({ initialSfen: sfen, moves: [] });

/** `usi` is the move that led to the position, if it is known. */
export const firstFrame = (place: Place): Frame => ({ ...place, isCheck: positionAt(place).checked || undefined });

/** The position after each move. It stops at anything that is no legal move, such as a declaration. */
export function framesAfter(start: Place, usis: readonly string[], { notation }: Pick<Reader, 'notation'>): Frame[] {
  const position = positionAt(start);
  const frames: Frame[] = [];
  for (const usi of usis) {
    if (!isUsiMove(usi) || !position.createMoveByUSI(usi)) break;
    const text = formatMove(position, usi, notation, (frames.at(-1) ?? start).usi);
    if (!playUsi(position, usi)) break;
    frames.push({ sfen: position.sfen, usi, text, isCheck: position.checked || undefined });
  }
  return frames;
}

export const playable = <F extends Frame>(frame: F): F => ({ ...frame, legal: legalMovesAt(frame.sfen) });

/** An arrow for a move from `from`, or none for a declaration. */
export function arrowsFor(
  kind: Arrow['kind'],
  from: Place,
  usi: string | undefined,
  reader: Reader,
  name: Localized | null = TEXT.board.arrows[kind],
): Arrow[] {
  const [after] = usi ? framesAfter(from, [usi], reader) : [];
  if (!usi || !after) return [];
  return [
    { kind, usi, side: sideToMove(from.sfen, 0), name: name ? `${name[reader.language]} ${after.text}` : undefined },
  ];
}

export const playersOf = (game: Game, language: Language): Players => ({
  black: { name: playerName(game, 'black', language) },
  white: { name: playerName(game, 'white', language) },
});

/** Only the reader's display settings, so that nothing else of a link reaches the page. */
export const viewOf = ({ language, notation, pieces }: Reader, viewpoint: Side): View => ({
  language,
  notation,
  pieces,
  viewpoint,
});
