// The board, the hands and the players. It knows no rules: it offers the moves that its frame lists.
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Shogiground } from 'shogiground';
import type { Api } from 'shogiground/api';
import type { Config } from 'shogiground/config';
import type { DrawShape } from 'shogiground/draw';
import { sfenToBoard, standardToForsyth } from 'shogiground/sfen';
import type { Color, Key, Piece, PieceName, PieceNode } from 'shogiground/types';
import type { Arrow, Frame, Players, Screen, Side } from '../protocol.ts';
import { ClockFace } from './clock.tsx';
import { Dialog, useWords } from './parts.tsx';
import { SquareKeys } from './square-keys.tsx';

const COLORS: Record<Side, Color> = { black: 'sente', white: 'gote' };
const SIZE = { files: 9, ranks: 9 };

export const otherSide = (side: Side): Side => (side === 'black' ? 'white' : 'black');

const turnOf = ({ sfen }: Frame): Side => (sfen.split(' ')[1] === 'w' ? 'white' : 'black');
const fromOf = (usi: string) => usi.slice(0, 2) as Key;
const toOf = (usi: string) => usi.slice(2, 4) as Key;
const isDrop = (usi: string) => usi[1] === '*';

/** `letters` are a piece's in SFEN, such as `P` or `+p`. */
const roleOf = (letters: string): string =>
  [...sfenToBoard(letters, { files: 1, ranks: 1 }).values()].map(({ role }) => role).join();

/** A drop has no square to start from, so it is a ring with the piece in it. */
function shapesOf({ kind: brush, usi, side }: Arrow): DrawShape[] {
  const dest = toOf(usi);
  if (!isDrop(usi)) return [{ orig: fromOf(usi), dest, brush }];
  const piece = { role: roleOf(usi.charAt(0)), color: COLORS[side], scale: 0.8 };
  return [
    { orig: dest, dest, brush },
    { orig: dest, dest, brush, piece },
  ];
}

function configOf(frame: Frame, viewpoint: Side): Config {
  const { usi, legal, arrows = [], targets = [] } = frame;
  const [board, , hands] = frame.sfen.split(' ');
  const turnColor = COLORS[turnOf(frame)];
  const [moves, drops] = [new Map<Key, Key[]>(), new Map<PieceName, Key[]>()];
  const add = <From,>(dests: Map<From, Key[]>, from: From, to: Key) =>
    dests.set(from, [...(dests.get(from) ?? []), to]);
  for (const each of legal ?? []) {
    if (isDrop(each)) add(drops, `${turnColor} ${roleOf(each.charAt(0))}`, toOf(each));
    else add(moves, fromOf(each), toOf(each));
  }
  return {
    sfen: { board, hands },
    orientation: COLORS[viewpoint],
    turnColor,
    activeColor: legal && turnColor,
    checks: frame.isCheck === true,
    lastDests: usi ? [...(isDrop(usi) ? [] : [fromOf(usi)]), toOf(usi)] : undefined,
    movable: { dests: moves },
    droppable: { dests: drops },
    drawable: {
      autoShapes: arrows.flatMap(shapesOf),
      squares: targets.map((key) => ({ key: key as Key, className: 'target' })),
    },
  };
}

const LOOK: Config = {
  squareRatio: [12, 12],
  scaleDownPieces: false,
  animation: { enabled: !matchMedia('(prefers-reduced-motion)').matches, hands: false, duration: 180 },
  premovable: { enabled: false },
  predroppable: { enabled: false },
  // A finger that wobbles in a tap must not begin a drag.
  draggable: { distance: 8, showTouchSquareOverlay: false },
  drawable: { enabled: false },
};

interface BoardProps extends Pick<Screen, 'viewpoint' | 'notation'> {
  frame: Frame;
  players: Players;
  /** When the clocks were read, by `performance.now()`. */
  readAt?: number;
  /** The piece stays where it was put until this settles. The frame is then shown, whether or not it has changed. */
  onMove(usi: string): Promise<void>;
}

/** A move whose piece may promote or not. */
type Choice = { path: string; piece: Piece };

/** shogiground owns what is inside its three elements. Give it a `key` of the notation, which it reads only once. */
export function Board({ frame, viewpoint, notation, players, readAt = 0, onMove }: BoardProps) {
  const words = useWords();
  const [wood, top, bottom] = [
    useRef<HTMLDivElement>(null),
    useRef<HTMLDivElement>(null),
    useRef<HTMLDivElement>(null),
  ];
  const [ground, setGround] = useState<Api>();
  const [choice, setChoice] = useState<Choice>();
  const [settled, setSettled] = useState(0);
  const [selections, setSelections] = useState(0);
  const isHeld = useRef(false);

  function settle(): void {
    isHeld.current = false;
    setChoice(undefined);
    setSettled((count) => count + 1);
  }

  function play(usi: string): void {
    isHeld.current = true;
    setChoice(undefined);
    ground?.set({ activeColor: undefined, checks: false, drawable: { autoShapes: [] } });
    void onMove(usi).finally(settle);
  }

  const onPut = useRef<(path: string) => void>(() => {});
  onPut.current = (path) => {
    const [usi, other] = frame.legal?.filter((each) => each.startsWith(path)) ?? [];
    const piece = ground?.state.pieces.get(toOf(path));
    if (other && piece) setChoice({ path, piece });
    else if (usi) play(usi);
    else settle();
  };

  useLayoutEffect(() => {
    const selected = () => setSelections((count) => count + 1);
    const made = Shogiground(
      {
        ...LOOK,
        coordinates: { ranks: notation === 'japanese' ? 'japanese' : 'engine' },
        movable: { free: false, events: { after: (from, to) => onPut.current(from + to) } },
        droppable: {
          free: false,
          events: { after: ({ role }, to) => onPut.current(`${standardToForsyth(role)?.toUpperCase()}*${to}`) },
        },
        events: { select: selected, pieceSelect: selected },
      },
      {
        board: wood.current ?? undefined,
        hands: { top: top.current ?? undefined, bottom: bottom.current ?? undefined },
      },
    );
    // It remembers where the pieces in hand are, and they shift as a hand fills and empties.
    const { board, hands } = made.state.dom.bounds;
    const forgetBounds = () => [board.bounds, hands.bounds, hands.pieceBounds].forEach(({ clear }) => void clear());
    addEventListener('pointerdown', forgetBounds, true);
    // It does not notice when the phone takes a touch for a gesture of its own.
    addEventListener('touchcancel', made.cancelMoveOrDrop);
    setGround(made);
    return () => {
      removeEventListener('pointerdown', forgetBounds, true);
      removeEventListener('touchcancel', made.cancelMoveOrDrop);
      made.destroy();
    };
  }, []);

  // Only a real change is passed on, since it drops the piece that the player has picked up.
  const { sfen, usi, legal, arrows, targets } = frame;
  const drawn = JSON.stringify([sfen, usi, legal, arrows, targets, viewpoint, settled]);
  const shownSfen = useRef('');
  useLayoutEffect(() => {
    if (!ground) return;
    if (isHeld.current && sfen === shownSfen.current) return ground.set({ orientation: COLORS[viewpoint] });
    setChoice(undefined);
    ground.cancelMoveOrDrop();
    ground.set(configOf(frame, viewpoint), shownSfen.current === '');
    shownSfen.current = sfen;
  }, [ground, drawn]);

  // The pieces in hand are shogiground's elements, so they are made into buttons here.
  useEffect(() => {
    for (const wrap of document.querySelectorAll<HTMLElement>('sg-hp-wrap')) {
      const { sgColor: color, sgRole: role } = wrap.firstElementChild as PieceNode;
      const count = ground?.state.hands.handMap.get(color)?.get(role) ?? 0;
      const side = words.sides[color === 'sente' ? 'black' : 'white'];
      wrap.role = 'button';
      wrap.ariaLabel = [side, words.inHand, words.roles[role], count].join(' ');
      wrap.tabIndex = legal && color === COLORS[turnOf(frame)] ? 0 : -1;
      wrap.onkeydown = (event) => {
        if (event.key !== 'Enter' && event.key !== ' ') return;
        event.preventDefault();
        ground?.selectPiece({ color, role });
        document.querySelector<HTMLElement>('.square-keys [tabindex="0"]')?.focus();
      };
    }
  }, [ground, drawn, words]);

  const seat = (side: Side, place: string, hand: typeof top) => (
    <div class={`seat ${place}`}>
      <div class={`player ${side} ${side === turnOf(frame) ? 'to-move' : ''}`}>
        <span class="name" title={words.sides[side]}>
          <bdi>{players[side].name}</bdi>
        </span>
        {players[side].clock && <ClockFace clock={players[side].clock} readAt={readAt} />}
      </div>
      <div ref={hand} />
    </div>
  );

  const option = ({ path, piece }: Choice, promotes: boolean) => (
    <button type="button" class="promotion" onClick={() => play(promotes ? `${path}+` : path)}>
      <span class={`piece ${piece.color} ${promotes ? roleOf(`+${standardToForsyth(piece.role)}`) : piece.role}`} />
      {promotes ? words.promote : words.doNotPromote}
    </button>
  );

  return (
    <div class={`table from-${viewpoint}`} data-sfen={sfen}>
      {seat(otherSide(viewpoint), 'top', top)}
      <div class="wood">
        <div ref={wood} />
        {ground && (
          <SquareKeys
            ground={ground}
            pieces={sfenToBoard(sfen.split(' ')[0] ?? '', SIZE)}
            isFlipped={viewpoint === 'white'}
            isJapanese={notation === 'japanese'}
            selections={selections}
          />
        )}
      </div>
      {seat(viewpoint, 'bottom', bottom)}
      {choice && (
        <Dialog question={words.promoteQuestion} onDismiss={settle}>
          {option(choice, true)}
          {option(choice, false)}
        </Dialog>
      )}
    </div>
  );
}
