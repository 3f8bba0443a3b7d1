// Chromium at a phone's size. It can look up no name, so it reaches only the servers that a test started on loopback.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

export const CHROMIUM =
  process.env.CHROMIUM ??
  (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
    .find(existsSync);

const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-sync',
  '--disable-background-networking',
  '--disable-component-update',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

/** What an iPhone 13's browser leaves for the page. */
const PHONE = { viewport: { width: 390, height: 664 }, hasTouch: true, isMobile: true };

const ROLES = { P: 'pawn', L: 'lance', N: 'knight', S: 'silver', G: 'gold', B: 'bishop', R: 'rook' };

export const launchBrowser = () => chromium.launch({ executablePath: CHROMIUM, args: FLAGS });

/** `faults` collects the page's uncaught errors, its dialogs, and whatever its content policy had to block. */
export async function openPhone(browser, url: string, options = {}) {
  const context = await browser.newContext({ ...PHONE, locale: 'en-US', reducedMotion: 'reduce', ...options });
  const page = await context.newPage();
  const [faults, requests] = [[], []];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('dialog', (dialog) => faults.push(dialog.message()) && dialog.dismiss());
  page.on('console', (message) => /Content.Security.Policy/.test(message.text()) && faults.push(message.text()));
  page.on('request', (request) => request.url().startsWith('data:') || requests.push(request));
  await page.goto(url);

  /** `place` is a USI square, or a piece in the bottom hand such as `P*`. */
  async function centreOf(place: string) {
    const selector = place.endsWith('*') ? `.bottom sg-hp-wrap piece.${ROLES[place[0]]}` : `[data-square="${place}"]`;
    await page.locator(selector).scrollIntoViewIfNeeded();
    const { x, y, width, height } = await page.locator(selector).boundingBox();
    return [x + width / 2, y + height / 2];
  }
  const tap = async (place: string) => page.touchscreen.tap(...(await centreOf(place)));
  const sfen = () => page.locator('.table').getAttribute('data-sfen');

  return {
    page,
    context,
    faults,
    requests,
    centreOf,
    tap,
    sfen,
    /** Two taps. It leaves any question of promotion to the caller. */
    async tapMove(usi: string) {
      await tap(usi.slice(0, 2));
      await tap(usi.slice(2, 4));
    },
    press: (name: string | RegExp) => page.getByRole('button', { name, exact: true }).last().tap(),
    sees: (text: string | RegExp) => page.getByText(text).first().waitFor(),
    /** Waits until the board shows this position, whatever its move number. */
    shows: (position: string) => page.locator(`.table[data-sfen^="${position.replace(/\d+$/, '')}"]`).waitFor(),
  };
}
