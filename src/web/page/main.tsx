// Picks the screen for the page's link, and holds the reader's choice of language and pieces.
import { render } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Embedded, Language, PieceStyle } from '../protocol.ts';
import { useConnection } from './connection.ts';
import { Home } from './home.tsx';
import { Alert, useWords, WordsContext } from './parts.tsx';
import { Play } from './play.tsx';
import { Review } from './review.tsx';

const {
  words: WORDS,
  sheets,
  hasHome,
  saved,
}: Embedded = JSON.parse(document.getElementById('data')?.textContent ?? '');
const LANGUAGES = Object.keys(WORDS) as Language[];
const BROWSER_LANGUAGE = LANGUAGES.find((language) => navigator.language.startsWith(language)) ?? 'en';

/** A choice that this browser remembers, if it lets pages store anything. */
function useRemembered<T extends string>(name: string, values: T[]): [T | undefined, (value: T) => void] {
  const [value, setValue] = useState(() => {
    try {
      return values.find((each) => each === localStorage.getItem(name));
    } catch {
      return undefined;
    }
  });
  function remember(value: T): void {
    setValue(value);
    try {
      localStorage.setItem(name, value);
    } catch {}
  }
  return [value, remember];
}

function Select<T extends string>(props: {
  label: string;
  value: T;
  names: Record<T, string>;
  onPick(value: T): void;
}) {
  return (
    <select
      aria-label={props.label}
      value={props.value}
      onChange={(event) => props.onPick(event.currentTarget.value as T)}
    >
      {Object.entries<string>(props.names).map(([value, name]) => (
        <option key={value} value={value}>
          {name}
        </option>
      ))}
    </select>
  );
}

function Keys() {
  return <p class="small for-keyboards">{useWords().keys}</p>;
}

function Served({ token }: { token: string }) {
  const [chosenLanguage, setLanguage] = useRemembered('kiryoku-language', LANGUAGES);
  const [chosenPieces, setPieces] = useRemembered('kiryoku-pieces', Object.keys(WORDS.en.pieceSets) as PieceStyle[]);
  const { screen, trouble, send, act } = useConnection({ token, language: chosenLanguage });
  const language = screen?.language ?? chosenLanguage ?? BROWSER_LANGUAGE;
  const pieces = chosenPieces ?? screen?.pieces ?? 'kanji';
  const words = WORDS[language];
  const troubleText =
    trouble === 'lost' ? words.reconnecting : trouble && (hasHome ? words.forgotten : trouble.message);
  document.documentElement.lang = language;
  useLayoutEffect(() => {
    document.title = screen && 'heading' in screen ? `${screen.heading} · Kiryoku` : 'Kiryoku';
  });

  const names = Object.fromEntries(LANGUAGES.map((each) => [each, WORDS[each].language])) as Record<Language, string>;
  const hasBoard = screen !== undefined && screen.kind !== 'home';
  const isOver = screen?.kind === 'play' && screen.actions.some(({ link }) => link);
  const footer = (
    <footer>
      {isOver && !hasHome && <p class="small">{words.nextGame}</p>}
      <div class="buttons">
        {hasHome && location.hash && (
          <a class="button" href="./">
            {words.home}
          </a>
        )}
        {hasBoard && <Select label={words.pieces} value={pieces} names={words.pieceSets} onPick={setPieces} />}
        <Select label={words.chooseLanguage} value={language} names={names} onPick={setLanguage} />
      </div>
      {hasBoard && <Keys />}
    </footer>
  );
  const common = { trouble: troubleText, footer };

  return (
    <WordsContext.Provider value={words}>
      {hasBoard && <link rel="stylesheet" href={sheets?.[language][pieces]} />}
      {screen?.kind === 'play' && <Play screen={screen} act={act} isClosed={typeof trouble === 'object'} {...common} />}
      {screen?.kind === 'review' && <Review screen={screen} send={send} {...common} />}
      {screen?.kind === 'home' && <Home screen={screen} send={send} footer={footer} />}
      {!screen && (
        <main class="home">
          <h1>Kiryoku</h1>
          {troubleText ? <Alert text={troubleText} /> : <p>{words.loading}</p>}
          {trouble && footer}
        </main>
      )}
    </WordsContext.Provider>
  );
}

function draw(): void {
  const token = location.hash.slice(1) || 'home';
  const page = saved ? (
    <WordsContext.Provider value={WORDS[saved.language]}>
      <Review screen={saved} footer={<Keys />} />
    </WordsContext.Provider>
  ) : (
    <Served key={token} token={token} />
  );
  render(page, document.getElementById('page') as HTMLElement);
}

addEventListener('hashchange', draw);
draw();
