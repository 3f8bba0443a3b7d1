// A match or a puzzle: the board, what is going on, and the buttons that the server offers.
import type { ComponentChildren } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Action, Players, PlayScreen, Side } from '../protocol.ts';
import { Board, otherSide } from './board.tsx';
import type { Connection, Shown } from './connection.ts';
import { Alert, Dialog, DOUBLE_TAP_MS, IconButton, Key, Lines, useKeys, useRequest, useWords } from './parts.tsx';

interface Props extends Pick<Connection, 'act'> {
  screen: PlayScreen & Shown;
  /** The link no longer works, so the last position is only looked at. */
  isClosed: boolean;
  trouble?: string;
  footer: ComponentChildren;
}

export function Play({ screen, act, isClosed, trouble, footer }: Props) {
  const words = useWords();
  const { frames, revision, heading, lines, smallPrint } = screen;
  const { run, clear, isBusy, failure } = useRequest();
  const [isFlipped, setFlipped] = useState(false);
  const [asked, setAsked] = useState<Action>();
  // Looking back lasts until the next move.
  const state = [revision, frames.length, frames.at(-1)?.sfen, screen.shown].join();
  const [looking, setLooking] = useState({ state, at: screen.shown });
  const at = looking.state === state ? looking.at : screen.shown;
  const goTo = (to: number) => (to === at || !frames[to] ? undefined : () => setLooking({ state, at: to }));
  const steps = { first: goTo(0), back: goTo(at - 1), on: goTo(at + 1), last: goTo(frames.length - 1) };
  useKeys({ Home: steps.first, ArrowLeft: steps.back, ArrowRight: steps.on, End: steps.last });

  const lastPress = useRef(0);
  // The end of a match between members is read from a report that has only one of their names.
  const live = useRef<Players>(undefined);
  if (screen.version) live.current = screen.players;
  useEffect(clear, [revision]);

  const frame = frames[at];
  if (!frame) return null;
  const isLookingBack = at < frames.length - 1 && (screen.version ?? frames.at(-1)?.legal) !== undefined;
  const nameOf = (side: Side) => ({ name: (live.current ?? screen.players)[side].name });
  const perform = ({ id }: Action) => {
    setAsked(undefined);
    void run(() => act({ id, revision }));
  };

  function button(action: Action) {
    const { id, label, link, question, isPrimary } = action;
    const style = isPrimary ? 'primary' : '';
    if (link) {
      return (
        <a key={id} class={`button ${style}`} href={`#${link}`}>
          {label}
        </a>
      );
    }
    const isDisabled = action.isDisabled || isBusy;
    function onClick({ timeStamp }: MouseEvent): void {
      if (isDisabled || timeStamp - lastPress.current < DOUBLE_TAP_MS) return;
      lastPress.current = timeStamp;
      if (question) setAsked(action);
      else perform(action);
    }
    return (
      <button key={id} type="button" class={style} aria-disabled={isDisabled} onClick={onClick}>
        {label}
      </button>
    );
  }

  return (
    <main class="split">
      <Board
        key={screen.notation}
        frame={isClosed ? { ...frame, legal: undefined } : frame}
        viewpoint={isFlipped ? otherSide(screen.viewpoint) : screen.viewpoint}
        notation={screen.notation}
        players={screen.version && !isClosed ? screen.players : { black: nameOf('black'), white: nameOf('white') }}
        readAt={screen.receivedAt}
        onMove={(usi) => run(() => act({ id: 'move', usi, revision }))}
      />
      <div class="panel">
        <Alert text={trouble ?? failure} />
        <section class="status" aria-live="polite">
          {!isClosed && <h1>{isLookingBack ? words.lookingBack : isBusy ? words.sending : heading}</h1>}
          <Key {...frame} />
          <Lines lines={isLookingBack ? [frame.text ? `${at}. ${frame.text}` : ''] : lines} />
        </section>
        {!isClosed && <div class="buttons">{screen.actions.map(button)}</div>}
        <nav class="buttons">
          {(['first', 'back', 'on', 'last'] as const).map((step) => (
            <IconButton key={step} icon={step} label={words[step]} onClick={steps[step]} />
          ))}
          <IconButton icon="flip" label={words.flip} onClick={() => setFlipped(!isFlipped)} />
        </nav>
        <p class="small">{smallPrint}</p>
        {footer}
      </div>
      {asked?.question && !isClosed && screen.actions.some(({ id }) => id === asked.id) && (
        <Dialog question={asked.question} onDismiss={() => setAsked(undefined)}>
          <button type="button" onClick={() => setAsked(undefined)}>
            {words.cancel}
          </button>
          <button type="button" class="primary" onClick={() => perform(asked)}>
            {asked.label}
          </button>
        </Dialog>
      )}
    </main>
  );
}
