export const PUZZLE_COLLECTIONS = {};
