import type { ReviewScreen } from '../protocol.ts';

/** A tap this many pixels from a mistake's mark means that mistake. */
const SNAP = 12;

interface Props extends Pick<ReviewScreen, 'frames' | 'graph'> {
  ply: number;
  onPick(ply: number): void;
}

/** Black's win rate through the game. Tapping or dragging along it goes to a move, as do the page's arrow keys. */
export function Graph({ frames, graph, ply, onPick }: Props) {
  const plies = Math.max(1, frames.length - 1);
  const points = frames.map(({ winRate }, index) => `${index},${100 - winRate}`).join(' ');
  const marked = frames.flatMap(({ note, winRate }, index) => (note ? { index, winRate, label: note.label } : []));
  const leftOf = (index: number) => `${(100 * index) / plies}%`;

  function pick({ currentTarget, clientX }: PointerEvent, snap: number): void {
    const { left, width } = (currentTarget as Element).getBoundingClientRect();
    const at = Math.max(0, Math.min(frames.length - 1, ((clientX - left) / width) * plies));
    const [nearest] = marked.map(({ index }) => index).sort((a, b) => Math.abs(a - at) - Math.abs(b - at));
    const isNear = nearest !== undefined && (Math.abs(nearest - at) * width) / plies <= snap;
    onPick(isNear ? nearest : Math.round(at));
  }

  return (
    <div
      class="graph"
      role="img"
      aria-label={graph.description}
      onPointerDown={(event) => pick(event, SNAP)}
      onPointerMove={(event) => event.buttons > 0 && event.movementX !== 0 && pick(event, SNAP / 3)}
    >
      <svg viewBox={`0 0 ${plies} 100`} preserveAspectRatio="none" aria-hidden="true">
        <clipPath id="upper">
          <rect width={plies} height="50" />
        </clipPath>
        <polygon class="white" points={`0,50 ${points} ${plies},50`} />
        <polygon class="black" points={`0,50 ${points} ${plies},50`} clip-path="url(#upper)" />
        <path class="level" d={`M0,50 H${plies}`} />
        <polyline points={points} />
      </svg>
      <span class="ahead black">{graph.ahead.black}</span>
      <span class="ahead white">{graph.ahead.white}</span>
      <span class="cursor" style={{ left: leftOf(ply) }} />
      {marked.map(({ index, winRate, label }) => (
        <span key={index} class={`mark ${label}`} style={{ left: leftOf(index), bottom: `${winRate}%` }} />
      ))}
    </div>
  );
}
