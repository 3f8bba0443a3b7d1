// The first page of `kiryoku serve`.
import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import type { HomeScreen } from '../protocol.ts';
import { type Connection, Refused } from './connection.ts';
import { Alert, useRequest, useWords } from './parts.tsx';

interface Props extends Pick<Connection, 'send'> {
  screen: HomeScreen;
  footer: ComponentChildren;
}

export function Home({ screen, send, footer }: Props) {
  const words = useWords();
  const [text, setText] = useState('');
  const [rating, playing] = [useRequest(), useRequest()];

  async function open(path: string, body: object | Blob): Promise<void> {
    location.hash = (await send<{ link: string }>(path, body)).link;
  }

  const rate = (record: Blob | string, type: string) =>
    rating.run(async () => {
      const body = new Blob([record], { type });
      if (body.size > screen.limit.bytes) throw new Refused(screen.limit.message, false);
      await open('rate', body);
    });

  return (
    <main class="home">
      <h1>Kiryoku</h1>
      <form
        class="card"
        onSubmit={(event) => {
          event.preventDefault();
          void rate(text, 'text/plain');
        }}
      >
        <h2>{words.rateHeading}</h2>
        <label>
          {words.pasteHere}
          <textarea
            rows={6}
            required
            spellcheck={false}
            value={text}
            onInput={(event) => setText(event.currentTarget.value)}
          />
        </label>
        <button type="submit" class="primary" disabled={rating.isBusy}>
          {rating.isBusy ? words.analysing : words.rate}
        </button>
        <label>
          {words.orFile}
          <input
            type="file"
            disabled={rating.isBusy}
            onChange={async ({ currentTarget: input }) => {
              const [file] = input.files ?? [];
              if (file) await rate(file, 'application/octet-stream');
              // Otherwise the same file could not be chosen again once it is mended.
              input.value = '';
            }}
          />
        </label>
        <Alert text={rating.failure} />
      </form>
      <form
        class="card"
        onSubmit={(event) => {
          event.preventDefault();
          const terms = Object.fromEntries(new FormData(event.currentTarget));
          void playing.run(() => open('play', terms));
        }}
      >
        <h2>{words.playHeading}</h2>
        {screen.choices.map(({ name, label, options }) => (
          <label key={name}>
            {label}
            <select name={name}>
              {options.map(({ value, label }) => (
                <option key={value} value={value}>
                  {label}
                </option>
              ))}
            </select>
          </label>
        ))}
        <button type="submit" class="primary" disabled={playing.isBusy}>
          {words.play}
        </button>
        <Alert text={playing.failure} />
      </form>
      {screen.recent.length > 0 && (
        <section class="card">
          <h2>{words.recent}</h2>
          {screen.recent.map(({ id, label, link }) => (
            <a key={id} href={`#${link}`}>
              {label}
            </a>
          ))}
        </section>
      )}
      {footer}
    </main>
  );
}
