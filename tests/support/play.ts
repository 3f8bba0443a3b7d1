import { legalMovesAt } from '../../src/play/match/choices.ts';
import { newMatch, playMove } from '../../src/play/match/match.ts';
import { agreeTerms } from '../../src/play/match/terms.ts';
import { positionAfter } from '../../src/shogi/rules.ts';

/** Black, to move, has 28 points and ten pieces in White's camp. */
export const DECLARABLE = 'RRBB1GGGG/K1SS5/9/9/9/9/9/9/8k b 2P 1';

export const matchWith = (asked = {}, initialSfen?: string) => ({
  ...newMatch(agreeTerms(asked), 'aoi'),
  ...(initialSfen && { initialSfen }),
});

export const withMoves = (match, line: string, seconds = 0) =>
  line.split(' ').reduce((played, usi) => playMove(played, usi, seconds), match);

/** Likes whichever legal move sorts first, with no process behind it. */
export const firstMoveSearcher = {
  engine: { name: 'First', scale: 600, quick: { nodes: 1 }, deep: { nodes: 2 } },
  async search(request) {
    const [bestMove] = legalMovesAt(positionAfter(request).sfen);
    return { bestMove, lines: [{ score: { kind: 'cp', cp: 0 }, pv: [bestMove] }] };
  },
};

export const engines = { searcher: firstMoveSearcher, ticket: { owner: 'aoi', priority: 'match' } };
