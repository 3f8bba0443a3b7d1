// A position is recorded once, as Black sees it. These tables turn its features into any of its four views.
import { boardFeature, FEATURES, handFeature, IN_A_SET } from '../../../engines/builtin/features';
import { BLACK, DRAGON, fileOf, GOLD, PAWN, pieceOf, rankOf, SQUARES, WHITE } from '../../../engines/builtin/pieces';
import { Table } from '../../../engines/builtin/table';

/** A view is the viewer's colour, plus this if left and right are swapped. */
export const MIRRORED = 2;
export const VIEWS = 4;

const IN_VIEW = changetype<Table<u16>>(memory.data(2 * VIEWS * FEATURES, 2));

export function inView(view: i32, feature: i32): i32 {
  return IN_VIEW[view * FEATURES + feature];
}

function fillView(view: i32, owner: i32): void {
  const viewer = view & 1;
  for (let kind = PAWN; kind <= DRAGON; kind++) {
    for (let square = 0; square < SQUARES; square++) {
      const seen = view & MIRRORED ? 9 * (8 - fileOf(square)) + rankOf(square) : square;
      const piece = pieceOf(owner, kind);
      IN_VIEW[view * FEATURES + boardFeature(BLACK, piece, square)] = u16(boardFeature(viewer, piece, seen));
    }
    for (let i = 0; kind <= GOLD && i < IN_A_SET[kind]; i++) {
      IN_VIEW[view * FEATURES + handFeature(BLACK, owner, kind, i)] = u16(handFeature(viewer, owner, kind, i));
    }
  }
}

for (let view = 0; view < VIEWS; view++) {
  fillView(view, BLACK);
  fillView(view, WHITE);
}
