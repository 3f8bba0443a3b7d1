import type { Localized } from '../language.ts';

/** White gives these. The keys are names that `handicapSfen` knows; they are stored and typed, so they never change. */
export const HANDICAPS = {
  none: { name: { en: 'No handicap', ja: '平手' } },
  lance: { name: { en: 'Lance handicap', ja: '香落ち' } },
  bishop: { name: { en: 'Bishop handicap', ja: '角落ち' } },
  rook: { name: { en: 'Rook handicap', ja: '飛車落ち' } },
  'rook-lance': { name: { en: 'Rook and lance handicap', ja: '飛香落ち' } },
  '2-piece': { name: { en: 'Two-piece handicap', ja: '二枚落ち' } },
  '4-piece': { name: { en: 'Four-piece handicap', ja: '四枚落ち' } },
  '6-piece': { name: { en: 'Six-piece handicap', ja: '六枚落ち' } },
  '8-piece': { name: { en: 'Eight-piece handicap', ja: '八枚落ち' } },
  '10-piece': { name: { en: 'Ten-piece handicap', ja: '十枚落ち' } },
} as const satisfies Record<string, { name: Localized }>;

export type HandicapId = keyof typeof HANDICAPS;
