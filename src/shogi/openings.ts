// Names the openings that each side played and the castles that it built.
import { Color, type ImmutablePosition, type Move, PieceType, Position, pieceTypeToSFEN, Square } from 'tsshogi';
import { type Localized, localize } from '../locales/index.ts';
import { type Game, opponentOf, SIDES, type Side, START_SFEN, sideToMove } from './game.ts';
import { CASTLES, OPENINGS, type Shape } from './shapes.ts';

export interface Openings {
  openings: Localized[];
  castles: Localized[];
}

const HANDICAP_START = /^[a-z\d/]+\/9\/9\/9\/PPPPPPPPP\/1B5R1\/LNSGKGSNL w /;
const ROOK_SETTLED_BY_PLY = 30;

interface Rule extends Shape {
  /** Each holds if one of its facts is true, or with `isNegated` if none is. */
  conditions: { facts: string[]; isNegated: boolean }[];
}

function compile(shape: Shape): Rule {
  const conditions = shape.when
    .split(' ')
    .map((word) => ({ facts: word.replace('!', '').split('|'), isNegated: word.startsWith('!') }));
  const required = conditions.flatMap(({ facts, isNegated }) => (isNegated ? [] : facts));
  // A shape is made by bringing one of its pieces into place. What is left when a piece walks away is not a new shape.
  if (!required.some((fact) => /^[A-Z][\d*]*-/.test(fact))) {
    const arrivals = required.filter((fact) => /^[A-Z]\d\d$/.test(fact)).map((fact) => `${fact[0]}-${fact.slice(1)}`);
    conditions.unshift({ facts: arrivals, isNegated: false });
  }
  return { ...shape, conditions };
}

const OPENING_RULES = OPENINGS.map(compile);
const CASTLE_RULES = CASTLES.map(compile);

/** Such as "76", with the board turned so that `color` sits at the bottom. */
function squareName(square: Square, color: Color): string {
  const { file, rank } = color === Color.BLACK ? square : square.opposite;
  return `${file}${rank}`;
}

/** What is true of the pieces just after `move`, in the notation of shapes.ts. */
function pieceFacts(position: ImmutablePosition, { color, from, to, pieceType, capturedPieceType }: Move): string[] {
  const facts = Square.all.map((square) => {
    const piece = position.board.at(square);
    const letter = piece ? pieceTypeToSFEN(piece.type) : '.';
    return (piece?.color === color ? letter : letter.toLowerCase()) + squareName(square, color);
  });
  if (from instanceof Square) {
    const [letter, end] = [pieceTypeToSFEN(pieceType), squareName(to, color)];
    facts.push(`${letter}-${end}`, `${letter}${squareName(from, color)}-${end}`);
  } else facts.push(`${pieceTypeToSFEN(pieceType)}*-${squareName(to, color)}`);
  if (capturedPieceType) facts.push(`x${pieceTypeToSFEN(capturedPieceType)}`);
  if (position.hand(color).count(PieceType.BISHOP) > 0) facts.push('B*');
  return facts;
}

/** Pawns and bishops are traded in the opening. Any other capture starts the middle game. */
const endsOpening = ({ capturedPieceType: type }: Move): boolean =>
  type !== null && type !== PieceType.PAWN && type !== PieceType.BISHOP && type !== PieceType.HORSE;

const rangesRook = ({ pieceType, to, color }: Move): boolean =>
  pieceType === PieceType.ROOK && /^[5-9]8$/.test(squareName(to, color));

function matchedRules(game: Pick<Game, 'initialSfen' | 'moves'>, rules: Rule[]): Record<Side, Set<Rule>> {
  const matched = { black: new Set<Rule>(), white: new Set<Rule>() };
  const isRanging = { black: false, white: false };
  let isQuiet = true;
  const position = Position.newBySFEN(game.initialSfen);
  for (const [plies, { usi }] of game.moves.entries()) {
    const move = position?.createMoveByUSI(usi);
    if (!position || !move || endsOpening(move)) break;
    position.doMove(move, { ignoreValidation: true });
    const side = sideToMove(game.initialSfen, plies);
    const opponent = opponentOf(side);
    isQuiet &&= move.capturedPieceType === null;
    const isFirstSwing = !isRanging[side] && plies < ROOK_SETTLED_BY_PLY && rangesRook(move);
    isRanging[side] ||= isFirstSwing;

    const facts = new Set([...pieceFacts(position, move), side]);
    if (isQuiet) facts.add('quiet');
    if (isFirstSwing) facts.add('first-swing');
    if (isRanging[side]) facts.add('ranging');
    if (isRanging[opponent]) facts.add('vs-ranging');
    for (const rule of rules) {
      if (plies >= (rule.byPly ?? Infinity)) continue;
      if (!rule.conditions.every((each) => each.facts.some((fact) => facts.has(fact)) !== each.isNegated)) continue;
      matched[side].add(rule);
      if (rule.isMutual) matched[opponent].add(rule);
    }
  }
  for (const side of SIDES.filter((each) => isRanging[each])) {
    for (const rule of matched[side]) if (rule.isStatic) matched[side].delete(rule);
  }
  return matched;
}

function namesOf(rules: Rule[], matched: Set<Rule>): Localized[] {
  const found = rules.filter((rule) => matched.has(rule));
  if (found.every(({ isIncidental }) => isIncidental)) return [];
  return found
    .filter(({ name }, index) => found.findLastIndex((other) => other.name.ja === name.ja) === index)
    .map(({ name }) => localize((language) => (name as Partial<Localized>)[language] ?? name.en));
}

/**
 * All that each side played and built, with the most telling name last. Openings are named only in even games,
 * castles in handicap games too, and nothing from a set position, where no one knows how the pieces came there.
 */
export function openingsOf(game: Pick<Game, 'initialSfen' | 'moves'>): Record<Side, Openings> {
  const isEven = game.initialSfen.replace(/\d+$/, '1') === START_SFEN;
  const openings = isEven ? OPENING_RULES : [];
  const castles = isEven || HANDICAP_START.test(game.initialSfen) ? CASTLE_RULES : [];
  const matched = matchedRules(game, [...openings, ...castles]);
  const of = (side: Side) => ({ openings: namesOf(openings, matched[side]), castles: namesOf(castles, matched[side]) });
  return { black: of('black'), white: of('white') };
}
