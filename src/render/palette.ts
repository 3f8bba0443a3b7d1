import type { Label } from '../analysis/report.ts';

/** Opaque paper and ink, so that a picture reads the same on a dark theme and a light one. */
export const PALETTE = {
  paper: '#f7f3ea',
  card: '#ffffff',
  ink: '#22201e',
  muted: '#6b645a',
  rule: '#ddd5c5',
  blackArea: '#3b4252',
  plot: '#e9e3d5',
  red: '#c8231d',
  blue: '#1160c4',
  wood: '#e6b968',
  woodGrain: '#a8701f',
  woodLine: '#4d3413',
  tray: '#e9dfca',
  lastMove: '#e8802a',
} as const;

export const LABEL_COLOURS: Record<Label, string> = {
  inaccuracy: '#f0bd24',
  mistake: '#ee7d16',
  blunder: '#d92b25',
};
