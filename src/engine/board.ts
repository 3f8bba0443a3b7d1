// USI's text for moves and positions, to and from the integers of engines/builtin/move.ts and pieces.ts.
import { type EngineExports, instantiate } from './wasm.ts';

/** A piece's kind is its index here. */
const KINDS = ' PLNSBRGK';
const PROMOTED = 8;
const WHITE = 16;
const FIRST_DROP = 80;
const PROMOTION = 1 << 14;
const MAX_IN_HAND = 18;

/** A command, position or move that an engine cannot accept. */
export class UsiError extends Error {}

const squareCode = (text: string): number => 9 * (text.charCodeAt(0) - 49) + (text.charCodeAt(1) - 97);
const squareText = (square: number): string => String.fromCharCode(49 + Math.floor(square / 9), 97 + (square % 9));

export function moveCode(usi: string): number | undefined {
  if (!/^(?:[1-9][a-i][1-9][a-i]\+?|[PLNSGBR]\*[1-9][a-i])$/.test(usi)) return undefined;
  const origin = usi[1] === '*' ? FIRST_DROP + KINDS.indexOf(usi.charAt(0)) : squareCode(usi);
  return squareCode(usi.slice(2)) | (origin << 7) | (usi.length === 5 ? PROMOTION : 0);
}

export function moveText(code: number): string {
  const origin = (code >> 7) & 127;
  const from = origin > FIRST_DROP ? `${KINDS[origin - FIRST_DROP]}*` : squareText(origin);
  return `${from}${squareText(code & 127)}${code & PROMOTION ? '+' : ''}`;
}

const colorOf = (letter: string): number => (letter === letter.toUpperCase() ? 0 : 1);
const kindOf = (letter: string): number => KINDS.indexOf(letter.toUpperCase());

function parseRank(text: string, rank: number) {
  if (!/^(?:[1-9]|\+?[PLNSBR]|[GK])+$/i.test(text)) throw new UsiError(`rank ${rank + 1} of the SFEN is unreadable`);
  const pieces: { piece: number; square: number }[] = [];
  let file = 9;
  for (const token of text.match(/\+?./g) ?? []) {
    file -= Number(token) || 1;
    if (Number(token)) continue;
    const letter = token.slice(-1);
    const ranksAhead = colorOf(letter) === 0 ? rank : 8 - rank;
    if (ranksAhead < (/^n/i.test(token) ? 2 : /^[pl]/i.test(token) ? 1 : 0)) {
      throw new UsiError(`the ${token} on rank ${rank + 1} could never move`);
    }
    const piece = WHITE * colorOf(letter) + kindOf(letter) + (token.length === 2 ? PROMOTED : 0);
    pieces.push({ piece, square: 9 * file + rank });
  }
  if (file !== 0) throw new UsiError(`rank ${rank + 1} of the SFEN does not have nine squares`);
  return pieces;
}

function parseHands(text: string) {
  if (!/^(?:-|(?:\d{0,2}[PLNSGBR]){1,40})$/i.test(text)) throw new UsiError('the hands of the SFEN are unreadable');
  const hands = [...text.matchAll(/(\d*)([a-z])/gi)].map(([, count, letter = '']) => ({
    color: colorOf(letter),
    kind: kindOf(letter),
    count: Number(count || 1),
  }));
  for (const { kind } of hands) {
    const total = hands.reduce((sum, hand) => sum + (hand.kind === kind ? hand.count : 0), 0);
    if (total > MAX_IN_HAND) throw new UsiError(`the hands hold more than ${MAX_IN_HAND} of ${KINDS[kind]}`);
  }
  return hands;
}

/** A position may lack pieces, even a king, or have more than a set; but it must otherwise obey the rules. */
function parseSfen(sfen: string) {
  const [board = '', turn, hands = ''] = sfen.split(' ');
  const ranks = board.split('/');
  if (ranks.length !== 9) throw new UsiError('the SFEN does not have nine ranks');
  if (turn !== 'b' && turn !== 'w') throw new UsiError('the side to move is neither b nor w');
  if (/K.*K|k.*k/.test(board)) throw new UsiError('one side has two kings');
  const pieces = ranks.flatMap(parseRank);
  const pawnFiles = pieces
    .filter(({ piece }) => piece % WHITE === kindOf('P'))
    .map(({ piece, square }) => `${piece} ${Math.floor(square / 9)}`);
  if (new Set(pawnFiles).size < pawnFiles.length) throw new UsiError('one side has two pawns on a file');
  return { pieces, hands: parseHands(hands), turn: turn === 'b' ? 0 : 1 };
}

const REPETITIONS = [null, 'draw', 'win', 'loss'] as const;
const PAWN_EXCHANGE = 200;

/** The built-in engine's position and rules, in USI notation. It generates moves far faster than tsshogi can. */
export class Board<Exports extends EngineExports = EngineExports> {
  constructor(readonly wasm: Exports = instantiate<Exports>()) {}

  /** Throws a UsiError if the position is impossible or a move illegal. */
  set(sfen: string, moves: readonly string[] = []): this {
    const { pieces, hands, turn } = parseSfen(sfen);
    this.wasm.clearBoard();
    for (const { piece, square } of pieces) this.wasm.put(piece, square);
    for (const { color, kind, count } of hands) this.wasm.addToHand(color, kind, count);
    this.wasm.begin(turn);
    if (this.wasm.canTakeKing()) throw new UsiError('the side that is not to move is in check');
    for (const usi of moves) this.play(usi);
    return this;
  }

  play(usi: string): void {
    const code = moveCode(usi);
    if (code === undefined || !this.wasm.tryMove(code)) throw new UsiError(`${usi.slice(0, 20)} is not a legal move`);
  }

  undo(): void {
    this.wasm.undo();
  }

  legalMoves(): string[] {
    return Array.from({ length: this.wasm.listLegalMoves() }, (_, index) => moveText(this.wasm.listedMove(index)));
  }

  /** The pawns' worth of material that a legal move wins, or below zero gives up, if both sides then capture on its square. */
  gainOf(usi: string): number {
    const code = moveCode(usi);
    return code === undefined ? 0 : this.wasm.exchangeOf(code) / PAWN_EXCHANGE;
  }

  get inCheck(): boolean {
    return this.wasm.inCheck() !== 0;
  }

  /** By the 27-point rule. */
  get canDeclare(): boolean {
    return this.wasm.canDeclare() !== 0;
  }

  /** For the side to move, once the position has arisen four times. Perpetual check loses. */
  get repetition(): (typeof REPETITIONS)[number] {
    return REPETITIONS[this.wasm.repetitionResult()] ?? null;
  }
}
