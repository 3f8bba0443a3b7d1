// The squares as buttons over the board, for a keyboard or a screen reader. Taps and clicks pass through them.
import { useState } from 'preact/hooks';
import type { Api } from 'shogiground/api';
import type { Key, Pieces } from 'shogiground/types';
import { useWords } from './parts.tsx';

const PLACES = Array.from({ length: 81 }, (_, place) => place);
/** In front of the middle pawn. */
const FIRST_PLACE = 6 * 9 + 4;
const STEPS: Record<string, [across: number, down: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

const onBoard = (index: number): number => Math.max(0, Math.min(8, index));

interface Props {
  ground: Api;
  pieces: Pieces;
  isFlipped: boolean;
  isJapanese: boolean;
  /** Rises whenever a piece is picked, so that the labels are made again. */
  selections: number;
}

export function SquareKeys({ ground, pieces, isFlipped, isJapanese }: Props) {
  const words = useWords();
  const [cursor, setCursor] = useState(FIRST_PLACE);
  const { selected, selectedPiece: held, movable, droppable } = ground.state;
  const dests = selected ? movable.dests?.get(selected) : held && droppable.dests?.get(`${held.color} ${held.role}`);

  function onKey(event: KeyboardEvent, place: number): void {
    const button = event.currentTarget as HTMLElement;
    const step = STEPS[event.key];
    if (event.key === 'Escape') {
      event.preventDefault();
      // A second Escape leaves the board, so that the arrows step through the moves again.
      if (ground.state.selected || ground.state.selectedPiece) ground.cancelMoveOrDrop();
      else button.blur();
    }
    if (!step) return;
    event.preventDefault();
    const next = 9 * onBoard(Math.floor(place / 9) + step[1]) + onBoard((place % 9) + step[0]);
    (button.parentElement?.children[next] as HTMLElement | undefined)?.focus();
  }

  function square(place: number) {
    const seen = isFlipped ? 80 - place : place;
    const [file, rank] = [9 - (seen % 9), Math.floor(seen / 9)];
    const key = `${file}${'abcdefghi'[rank]}` as Key;
    const piece = pieces.get(key);
    const label = [
      isJapanese ? `${file}${'一二三四五六七八九'[rank]}` : key,
      piece && `${words.sides[piece.color === 'sente' ? 'black' : 'white']} ${words.roles[piece.role]}`,
      dests?.includes(key) && words.canGoHere,
    ];
    return (
      <button
        key={place}
        type="button"
        data-square={key}
        tabIndex={place === cursor ? 0 : -1}
        aria-label={label.filter(Boolean).join(', ')}
        aria-pressed={key === selected}
        onFocus={() => setCursor(place)}
        onKeyDown={(event) => onKey(event, place)}
        onClick={() => ground.selectSquare(key)}
      />
    );
  }

  return (
    <fieldset class="square-keys" aria-label={words.board}>
      {PLACES.map(square)}
    </fieldset>
  );
}
