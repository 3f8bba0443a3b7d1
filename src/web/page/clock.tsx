import { useEffect, useState } from 'preact/hooks';
import type { Clock } from '../protocol.ts';

const TICK_MS = 250;
const LOW_SECONDS = 10;

const twoDigits = (count: number): string => String(count).padStart(2, '0');

function formatTime(seconds: number): string {
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
  const inUnits = (count: number, unit: string) =>
    count.toLocaleString(document.documentElement.lang, { style: 'unit', unit, unitDisplay: 'short' });
  if (hours >= 24) return `${inUnits(Math.floor(hours / 24), 'day')} ${inUnits(hours % 24, 'hour')}`;
  return [...(hours > 0 ? [hours, twoDigits(minutes)] : [minutes]), twoDigits(seconds % 60)].join(':');
}

/** It counts down by itself between the server's readings. Only the server can end a match on time. */
export function ClockFace({ clock, readAt }: { clock: Clock; readAt: number }) {
  const { main, byoyomi, isRunning } = clock;
  const [, setTicks] = useState(0);
  useEffect(() => {
    if (!isRunning) return;
    const timer = setInterval(() => setTicks((ticks) => ticks + 1), TICK_MS);
    return () => clearInterval(timer);
  }, [isRunning]);

  const spent = clock.spent + (isRunning ? Math.floor((performance.now() - readAt) / 1000) : 0);
  const left = Math.max(0, main + byoyomi - spent);
  const hasMain = main > spent;
  return (
    <span role="timer" class={`clock ${isRunning ? 'running' : ''} ${left <= LOW_SECONDS ? 'low' : ''}`}>
      {formatTime(hasMain ? main - spent : left)}
      {hasMain && byoyomi > 0 && <small> +{byoyomi}</small>}
    </span>
  );
}
