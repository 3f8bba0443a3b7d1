import { fold } from './characters.ts';
import type { TimeControl } from './game.ts';

const control = (mainSeconds = 0, byoyomiSeconds = 0, incrementSeconds = 0): TimeControl => ({
  mainSeconds,
  byoyomiSeconds,
  incrementSeconds,
});

const DURATION = /(?:\d{1,5}(?:\.\d{1,3})? ?(?:時間|分|秒|h(?:ours?)?|min(?:utes?)?|s(?:ec(?:onds?)?)?)){1,3}/gi;

function secondsOf(duration: string): number {
  const parts = [...duration.matchAll(/([\d.]+) ?(.)/g)];
  const unitOf = (unit = '') => (/[時h]/i.test(unit) ? 3600 : /[分m]/i.test(unit) ? 60 : 1);
  return parts.reduce((sum, [, count, unit]) => sum + Number(count) * unitOf(unit), 0);
}

/** Reads 持ち時間 or CSA's $TIME and $TIME_LIMIT. A lone 「+30秒」 is taken for byoyomi, as it is on most sites. */
function parseTimeControl(written: string): TimeControl | undefined {
  const text = fold(written).replace(/考慮時間[^)]*/, '');
  const [, hours, minutes, extra = 0] = /^(\d+):(\d+)(?:\+(\d+))?$/.exec(text) ?? [];
  if (hours) return control(Number(hours) * 3600 + Number(minutes) * 60, Number(extra));
  if (/^\d+(?:\.\d+)?(?:\+\d+(?:\.\d+)?){2}$/.test(text)) return control(...text.split('+').map(Number));

  const durations = text.match(DURATION) ?? [];
  const [first, second, third] = durations.map(secondsOf);
  if (first === undefined) return undefined;
  // lishogi writes the increment before the byoyomi.
  if (third !== undefined) return control(first, third, second);
  const adds = /加算|フィッシャー|fischer|inc/i.test(text);
  if (second !== undefined) return adds ? control(first, 0, second) : control(first, second);
  const isPerMove =
    /[1一]手|秒読み|秒将棋/.test(text) || (/^\d+秒$/.test(durations[0] ?? '') && first <= 60 && !/切れ/.test(text));
  return isPerMove ? control(0, first) : control(first);
}

/** Floodgate and Shogi Wars give the clock only in the event's name. */
function eventTimeControl(event: string): TimeControl | undefined {
  const [, main, extra, fischer] = /^[^+]+\+[^+]*-(\d+)-(\d+)(F?)\+/.exec(event) ?? [];
  if (main) return fischer ? control(Number(main), 0, Number(extra)) : control(Number(main), Number(extra));
  return event.startsWith('将棋ウォーズ') ? parseTimeControl(event) : undefined;
}

export function timeControlOf(headers: { time?: string; byoyomi?: string; event?: string }): TimeControl | undefined {
  const main = parseTimeControl(headers.time ?? '') ?? eventTimeControl(headers.event ?? '');
  const written = fold(headers.byoyomi ?? '');
  const byoyomiSeconds = Number(written) || secondsOf(written.match(DURATION)?.[0] ?? '');
  return byoyomiSeconds > 0 ? { ...(main ?? control()), byoyomiSeconds } : main;
}
