// Each of the search's heuristics can be turned off, so that a match can show what it is worth.
// The host lists their names in the same order.
export enum Heuristic {
  Table = 0,
  Aspiration = 1,
  NullMove = 2,
  Reductions = 3,
  ReverseFutility = 4,
  Futility = 5,
  MoveCount = 6,
  Exchange = 7,
  History = 8,
  MateInOne = 9,
  Checks = 10,
  Ordering = 11,
  Killer = 12,
  Razoring = 13,
  CheckExtension = 14,
}

let disabled = 0;

export function disableHeuristics(mask: i32): void {
  disabled = mask;
}

export function uses(heuristic: Heuristic): bool {
  return ((disabled >> heuristic) & 1) === 0;
}
