import type { Localized } from '../language.ts';
import { TEXT } from '../language.ts';

/** White gives these. The keys are names that `handicapSfen` knows; they are stored and typed, so they never change. */
export const HANDICAPS = {
  none: { name: TEXT.handicaps.none },
  lance: { name: TEXT.handicaps.lance },
  bishop: { name: TEXT.handicaps.bishop },
  rook: { name: TEXT.handicaps.rook },
  'rook-lance': { name: TEXT.handicaps['rook-lance'] },
  '2-piece': { name: TEXT.handicaps['2-piece'] },
  '4-piece': { name: TEXT.handicaps['4-piece'] },
  '6-piece': { name: TEXT.handicaps['6-piece'] },
  '8-piece': { name: TEXT.handicaps['8-piece'] },
  '10-piece': { name: TEXT.handicaps['10-piece'] },
} as const satisfies Record<string, { name: Localized }>;

export type HandicapId = keyof typeof HANDICAPS;
