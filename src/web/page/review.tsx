// Walking through a report: its moves, each mistake's lines, and moves of the reader's own.
import { type ComponentChildren, Fragment } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Frame, Note, ReviewMove, ReviewScreen, Variation } from '../protocol.ts';
import { Board, otherSide } from './board.tsx';
import type { Connection } from './connection.ts';
import { Graph } from './graph.tsx';
import { Alert, IconButton, Key, Lines, useKeys, useRequest, useWords } from './parts.tsx';

/** After `ply` moves of the game. A mistake also has a stop before it, where its arrows show. */
type InGame = { ply: number; isBefore?: boolean };

/** Off the game: `lead` goes from the position after `ply` moves to that of `note`, and its variation goes on from there. */
type Aside = { ply: number; lead: Frame[]; note: Note; variation: Variation; step: number };

type Place = InGame | Aside;

const isAside = (place: Place): place is Aside => 'note' in place;

/** The moves of an aside, of which `step` have been played. */
const lineOf = ({ lead, variation }: Aside): Frame[] => [...lead, ...variation.frames];

const withMarks = (frame: Frame, { arrows, targets }: Note): Frame => ({ ...frame, arrows, targets });
const withReply = (frame: Frame, { arrows }: Note): Frame => ({
  ...frame,
  arrows: arrows?.filter(({ kind }) => kind === 'reply'),
});

function frameAt(place: Place, frames: ReviewMove[]): Frame | undefined {
  const frame = frames[place.ply];
  if (isAside(place)) {
    const { lead, note, variation, step } = place;
    const shown = step === 0 ? frame : lineOf(place)[step - 1];
    if (shown && step === lead.length) return withMarks(shown, note);
    return shown && step === lead.length + 1 && variation.kind === 'played' ? withReply(shown, note) : shown;
  }
  const before = frames[place.ply - 1];
  if (!frame?.note || !before) return frame;
  return place.isBefore ? withMarks(before, frame.note) : withReply(frame, frame.note);
}

/** Where a reader who picks a move wants to be: for a mistake, just before it. */
const placeOf = (ply: number, frames: ReviewMove[]): InGame | undefined =>
  frames[ply] && { ply, isBefore: frames[ply].note !== undefined };

function stepOn(place: Place, frames: ReviewMove[]): Place | undefined {
  if (isAside(place)) return place.step < lineOf(place).length ? { ...place, step: place.step + 1 } : undefined;
  return place.isBefore ? { ply: place.ply } : placeOf(place.ply + 1, frames);
}

/** The game's own position from which an aside began, with its arrows if the next move was a mistake. */
const startOf = ({ ply }: Aside, frames: ReviewMove[]): InGame =>
  frames[ply + 1]?.note ? { ply: ply + 1, isBefore: true } : { ply };

function stepBack(place: Place, frames: ReviewMove[]): Place | undefined {
  if (isAside(place)) return place.step > 0 ? { ...place, step: place.step - 1 } : startOf(place, frames);
  if (frames[place.ply]?.note && !place.isBefore) return { ply: place.ply, isBefore: true };
  return place.ply > 0 ? { ply: place.ply - 1 } : undefined;
}

/** A row of moves for each line. Their colours are those of the arrows, so they are also the key. */
function Variations({ place, note, onGo }: { place: Place; note: Note; onGo(place: Place): void }) {
  const words = useWords();
  const aside = isAside(place) ? place : undefined;
  const { ply, lead } = aside ?? { ply: place.ply - 1, lead: [] };
  const hasReply = note.arrows?.some(({ kind }) => kind === 'reply');
  const current = useRef<HTMLButtonElement>(null);
  // Only the row is scrolled. Scrolling the page would take the board out of sight.
  useLayoutEffect(() => {
    const row = current.current?.parentElement;
    if (current.current && row) row.scrollLeft = current.current.offsetLeft - row.clientWidth / 2;
  }, [place]);

  /** The moves of the lead have an index below 0. */
  function move(variation: Variation, { text }: Frame, index: number) {
    const step = lead.length + index + 1;
    const isHere = aside?.variation === variation && aside.step === step;
    const arrow = [variation.kind, variation.kind === 'played' && hasReply && 'reply'][index];
    return (
      <button
        key={index}
        ref={isHere ? current : undefined}
        type="button"
        class={arrow || undefined}
        aria-current={isHere}
        onClick={() => onGo({ ply, lead, note, variation, step })}
      >
        {text}
      </button>
    );
  }

  return (
    <div class="variations">
      {aside && lead.length > 0 && (
        <>
          <b>{words.leadIn}</b>
          <p>{lead.map((frame, index) => move(aside.variation, frame, index - lead.length))}</p>
        </>
      )}
      {note.variations.map((variation) => (
        <Fragment key={variation.kind}>
          <b>{variation.name}</b>
          <p data-line={variation.kind}>{variation.frames.map((frame, index) => move(variation, frame, index))}</p>
        </Fragment>
      ))}
    </div>
  );
}

function MoveList({ frames, ply, onPick }: { frames: ReviewMove[]; ply: number; onPick(ply: number): void }) {
  const words = useWords();
  const nameOf = ({ label }: Note) => (label === 'missed-mate' ? words.missedMate : label && words.labels[label]);
  return (
    <details open>
      <summary>{words.moves}</summary>
      <ol class="moves">
        {frames.slice(1).map(({ text, note }, index) => (
          <li key={index}>
            <button
              type="button"
              tabIndex={note ? 0 : -1}
              aria-current={index + 1 === ply}
              onClick={() => onPick(index + 1)}
            >
              <small>{index + 1}</small>
              {text}
              {note && <span class={`label ${note.label}`}>{nameOf(note)}</span>}
            </button>
          </li>
        ))}
      </ol>
    </details>
  );
}

interface Props extends Partial<Pick<Connection, 'send'>> {
  screen: ReviewScreen;
  trouble?: string;
  footer: ComponentChildren;
}

/** Without `send` there is no engine to ask. */
export function Review({ screen, send, trouble, footer }: Props) {
  const words = useWords();
  const { frames } = screen;
  const { run, clear, isBusy, failure } = useRequest();
  const [isFlipped, setFlipped] = useState(false);
  const [place, setPlace] = useState<Place>(() => placeOf(screen.shown, frames) ?? { ply: 0 });
  const latest = useRef(place);
  const panel = useRef<HTMLDivElement>(null);
  latest.current = place;
  // In another language, the place in the game is kept, but not an aside in the old words.
  useLayoutEffect(() => setPlace((place) => (isAside(place) ? startOf(place, frames) : place)), [frames]);

  function go(to: Place): void {
    clear();
    setPlace(to);
  }
  const goTo = (to: Place | undefined) => to && (() => go(to));
  const pick = (ply: number) => goTo(placeOf(ply, frames))?.();
  const mistakes = frames.flatMap(({ note }, ply) => (note ? ply : []));
  const here = isAside(place) ? startOf(place, frames).ply : place.ply;
  const toMistake = (ply: number | undefined) => goTo(ply === undefined ? undefined : placeOf(ply, frames));
  const steps = {
    back: goTo(stepBack(place, frames)),
    on: goTo(stepOn(place, frames)),
    previous: toMistake(mistakes.findLast((ply) => ply < here)),
    next: toMistake(mistakes.find((ply) => ply > here)),
    leave: goTo(isAside(place) ? startOf(place, frames) : undefined),
  };
  useKeys({
    ArrowLeft: steps.back,
    ArrowRight: steps.on,
    p: steps.previous,
    n: steps.next,
    Escape: steps.leave,
    Home: goTo({ ply: 0 }),
    End: goTo({ ply: frames.length - 1 }),
  });

  const frame = frameAt(place, frames);
  const move = frames[place.ply];
  if (!frame || !move) return null;
  const note = isAside(place) ? place.note : move.note;

  /** A move that the report already has needs no engine. */
  async function tryMove(usi: string): Promise<void> {
    const ply = !isAside(place) && place.isBefore ? place.ply - 1 : place.ply;
    const lead = isAside(place) ? lineOf(place).slice(0, place.step) : [];
    if (isAside(place) && lineOf(place)[place.step]?.usi === usi) return go({ ...place, step: place.step + 1 });
    const next = lead.length === 0 ? frames[ply + 1] : undefined;
    if (next?.usi === usi) return go({ ply: ply + 1 });
    const known = next?.note?.variations.find((each) => each.frames[0]?.usi === usi);
    if (next?.note && known) return go({ ply, lead, note: next.note, variation: known, step: 1 });
    await run(async () => {
      const note = await send?.<Note>('what-if', { ply, moves: [...lead.map((each) => each.usi), usi] });
      const variation = note?.variations[0];
      if (note && variation && latest.current === place)
        setPlace({ ply, lead, note, variation, step: lead.length + 1 });
    });
  }

  const jump = (label: string, onClick?: () => void) => (
    <button type="button" class="jump" aria-disabled={!onClick} onClick={onClick}>
      {label}
    </button>
  );

  return (
    <main class="split review">
      <Board
        key={screen.notation}
        frame={frame}
        viewpoint={isFlipped ? otherSide(screen.viewpoint) : screen.viewpoint}
        notation={screen.notation}
        players={screen.players}
        onMove={tryMove}
      />
      <div class="panel" ref={panel}>
        <nav class="buttons">
          {isAside(place) ? jump(words.toGame, steps.leave) : jump(words.previousMistake, steps.previous)}
          <IconButton icon="back" label={words.back} onClick={steps.back} />
          <IconButton icon="on" label={words.on} onClick={steps.on} />
          {jump(words.nextMistake, steps.next)}
          <IconButton icon="flip" label={words.flip} onClick={() => setFlipped(!isFlipped)} />
        </nav>
        <Graph frames={frames} graph={screen.graph} ply={here} onPick={pick} />
        <Alert text={trouble ?? failure} />
        <section class={`card ${note?.label ?? ''}`}>
          <div aria-live="polite">
            <h2>{isBusy ? words.thinking : (note?.title ?? move.title)}</h2>
            {!isBusy && <Lines lines={note?.lines ?? [move.standing]} />}
          </div>
          {!isBusy && note && <Variations place={place} note={note} onGo={go} />}
          {!isBusy && <Key targets={frame.targets} />}
          {!isAside(place) && move.comment && <blockquote>{move.comment}</blockquote>}
          <p class="small">{send ? words.tryAnyMove : words.noEngine}</p>
        </section>
        <section class="summary">
          <h1>{screen.heading}</h1>
          {screen.sections.map(({ heading, lines }, index) => (
            <div key={index}>
              {heading && <h2>{heading}</h2>}
              <Lines lines={lines} />
            </div>
          ))}
        </section>
        <MoveList
          frames={frames}
          ply={here}
          onPick={(ply) => {
            pick(ply);
            for (const scrolled of [window, panel.current]) scrolled?.scrollTo({ top: 0 });
          }}
        />
        <p class="small">{screen.smallPrint}</p>
        {footer}
      </div>
    </main>
  );
}
