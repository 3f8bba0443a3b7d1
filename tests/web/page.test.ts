// The page in Chromium at a phone's size, against the bot, `kiryoku serve` and a saved file.
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { PACKAGE_ROOT } from '../../src/shared/package.ts';
import { START_SFEN } from '../../src/shogi/game.ts';
import { positionAfter } from '../../src/shogi/rules.ts';
import { CARELESS_GAME, isReport, TINY_ENGINE } from '../support/bot.ts';
import { CHROMIUM, launchBrowser, openPhone } from '../support/browser.ts';
import { kiryoku, startServe, tempFolder } from '../support/cli.ts';
import { apiOf, HOSTILE, linkIn, openWebClub } from '../support/web.ts';

if (!CHROMIUM)
  process.stderr.write('Skipping the browser tests: there is no chromium on the PATH, and CHROMIUM is not set.\n');

const POLL = { timeout: 30_000 };
const SAMPLE = join(PACKAGE_ROOT, 'samples/fourth-file-rook.kif');
const HOSTILE_GAME = `先手：${HOSTILE}\n後手：<!--<script>$&\n1 ７六歩(77)\n*${HOSTILE} <b>bold</b>\n2 ３四歩(33)\n3 ５五角(88)\n4 同　角(22)\n5 投了\n`;

const after = (line: string) => positionAfter({ initialSfen: START_SFEN, moves: line.split(' ') }).sfen;

describe.skipIf(!CHROMIUM)('in a browser', () => {
  let browser: Awaited<ReturnType<typeof launchBrowser>>;
  let web: Awaited<ReturnType<typeof openWebClub>>;

  beforeAll(async () => {
    [browser, web] = await Promise.all([launchBrowser(), openWebClub()]);
  });
  afterAll(() => Promise.all([browser.close(), web.close()]));

  /** The test fails if the page throws, breaks its policy, or asks anything of another address. */
  async function open(url: string, options = {}) {
    const phone = await openPhone(browser, url, options);
    onTestFinished(async () => {
      await phone.context.close();
      expect(phone.faults).toEqual([]);
      const own = url.split('#')[0];
      expect(phone.requests.map((request) => request.url()).filter((each) => !each.startsWith(own))).toEqual([]);
    });
    return phone;
  }

  const threadSays = (board, text: string) =>
    expect
      .poll(() => web.boardsIn(board.channel_id).map(({ content }) => content), POLL)
      .toEqual([expect.stringContaining(text)]);

  const piecesOn = ({ page }) => page.locator('sg-pieces piece');

  const hasPicture = (phone) =>
    piecesOn(phone)
      .first()
      .evaluate((piece) => getComputedStyle(piece).backgroundImage.includes('data:image/svg'));

  async function expectOnlyText({ page }) {
    expect(await page.locator('#page :is(img, script), blockquote b').count()).toBe(0);
  }

  test('a game is played by taps, with a promotion and a drop, while the thread and a watcher follow', async () => {
    const [aoi, ren] = [web.member(HOSTILE.slice(9)), web.member('ren')];
    const board = await web.challenge(aoi, ren, { clock: '10m' });
    const { play, watch } = await web.linksFor(aoi, board);
    const [phone, watcher] = [await open(play), await open(watch)];
    const inDiscord = (member, move) => member.command('move', { move }, board.channel_id);
    await phone.sees('Your move.');
    expect(await phone.page.locator('.bottom bdi').textContent()).toBe(HOSTILE.slice(9));
    await expectOnlyText(phone);

    await watcher.sees('You are watching');
    await watcher.tapMove('2g2f');
    await phone.tap('7g');
    await expect.poll(() => phone.page.locator('sq.dest').count(), POLL).toBe(1);
    await phone.tap('7f');
    await threadSays(board, '`P-7f`');
    inDiscord(ren, '3c3d');
    await phone.shows(after('7g7f 3c3d'));
    await phone.page.locator('.bottom .clock.running', { hasText: /^9:5/ }).waitFor();

    await phone.tapMove('8h2b');
    await phone.sees('Promote this piece?');
    await phone.page.keyboard.press('Escape');
    await expect.poll(() => piecesOn(phone).count(), POLL).toBe(40);
    await phone.tapMove('8h2b');
    await phone.press('Promote');
    await threadSays(board, '`Bx2b+`');
    inDiscord(ren, '3a2b');
    await phone.shows(after('7g7f 3c3d 8h2b+ 3a2b'));
    await phone.tapMove('B*4e');
    await threadSays(board, '`B*4e`');

    inDiscord(ren, '5a4b');
    await threadSays(board, '`K-4b`');
    inDiscord(aoi, '4e6c');
    await phone.shows(after('7g7f 3c3d 8h2b+ 3a2b B*4e 5a4b 4e6c'));
    await phone.press('Resign');
    await phone.sees('Resign this match?');
    await phone.press('Resign');
    await watcher.sees('White won by resignation after 7 moves');
    await phone.page.getByRole('link', { name: 'See the report' }).tap();
    await phone.page.locator('.graph').waitFor();
    expect(phone.requests.filter((request) => request.url().includes('/api/act'))).toHaveLength(4);
    const token = play.split('#')[1];
    for (const request of phone.requests.slice(1))
      expect(request.url() + request.headers().referer).not.toContain(token);
  });

  test('stray taps do nothing, and what the opponent does closes whatever it outdates', async () => {
    const [eri, gen] = [web.member('eri'), web.member('gen')];
    const board = await web.challenge(eri, gen);
    const [black, white] = await Promise.all([eri, gen].map(async (each) => (await web.linksFor(each, board)).play));
    const [phone, mine, theirs] = [await open(black), apiOf(black), apiOf(white)];
    const { page } = phone;
    const line = '9g9f 1c1d 9f9e 1d1e 9e9d 1e1f';
    for (const [plies, usi] of line.split(' ').entries()) await (plies % 2 ? theirs : mine).act('move', usi);
    await phone.shows(after(line));

    // With the page's timers stopped, the question has only just come up, however slow the machine.
    await page.clock.install();
    await page.clock.pauseAt(Date.now() + 1000);
    await phone.tapMove('9d9c');
    await page.clock.runFor(100);
    const { x, y } = await page.getByRole('button', { name: 'Promote', exact: true }).boundingBox();
    await page.touchscreen.tap(x + 20, y + 20);
    await page.clock.resume();
    await phone.press("Don't promote");
    await phone.shows(after(`${line} 9d9c`));

    await phone.press('To the start');
    await phone.sees('an earlier position');
    await theirs.act('move', '1f1g+');
    await theirs.act('take-back');
    await phone.press('Allow the take-back');
    await phone.shows(after(`${line} 9d9c`));

    await phone.press('One move back');
    await expect.poll(() => phone.press('Resign').then(() => page.getByRole('dialog').count()), POLL).toBe(1);
    await theirs.act('resign');
    await page.getByRole('link', { name: 'See the report' }).waitFor();
    expect([await page.getByRole('dialog').count(), await page.locator('bdi').allTextContents()]).toEqual([
      0,
      ['gen', 'eri'],
    ]);
  });

  test('a cancelled drag, a flip while a move is on its way and a double tap on a button do no harm', async () => {
    const member = web.member('sora');
    const { play } = await web.linksFor(member, await web.play(member));
    const phone = await open(play);
    const { page } = phone;
    await phone.sees('Your move.');
    const touches = await phone.context.newCDPSession(page);
    const touch = async (type, place?) => {
      const [x, y] = place ? await phone.centreOf(place) : [];
      await touches.send('Input.dispatchTouchEvent', { type, touchPoints: place ? [{ x, y }] : [] });
    };
    await touch('touchStart', '2g');
    await touch('touchMove', '4e');
    await page.locator('piece.dragging').waitFor();
    await touch('touchCancel');
    await page.locator('piece.dragging').waitFor({ state: 'hidden' });

    const held = new Promise((resolve) => page.route('**/api/act*', resolve, { times: 1 }));
    await phone.tapMove('7g7f');
    await phone.sees('Sending');
    await phone.press('Flip');
    await page.locator('.sg-wrap.orientation-gote').waitFor();
    await (await held).continue();
    await phone.sees('Move 2, Kiryoku');

    // After a first help nothing is asked. The second tap comes once the first has been answered.
    await apiOf(play).act('hint');
    await phone.sees(/^Hint: /);
    await page.getByRole('button', { name: 'Hint' }).evaluate(async (button) => {
      const second = new MouseEvent('click', { bubbles: true });
      button.click();
      do await new Promise((resolve) => setTimeout(resolve, 20));
      while (button.ariaDisabled === 'true');
      button.dispatchEvent(second);
      await new Promise((resolve) => setTimeout(resolve, 200));
    });
    expect(phone.requests.filter((request) => request.url().includes('/api/act'))).toHaveLength(2);
  });

  test('a page outlives a killed bot and a lost network, and catches up with moves made in Discord', async () => {
    const member = web.member('haru');
    const board = await web.play(member);
    const phone = await open((await web.linksFor(member, board)).play);
    await phone.sees('Your move.');
    await phone.tapMove('7g7f');
    await phone.sees('Move 2, Kiryoku');
    await threadSays(board, 'Move 2');

    await web.bot.stop('SIGKILL');
    await phone.sees('Reconnecting');
    await web.startAgain();
    await phone.page.getByText('Reconnecting').waitFor({ state: 'detached' });
    await phone.tapMove('1g1f');
    await threadSays(board, 'Move 3, You: `P-1f`');

    await phone.sees('Move 4, Kiryoku');
    await phone.context.setOffline(true);
    await phone.tapMove('9g9f');
    await phone.sees(/There was no answer|Reconnecting/);
    await member.board(() => member.command('move', { move: '5i4h' }, board.channel_id));
    await phone.context.setOffline(false);
    await phone.sees('Move 5, You: K-4h');
  });

  test('a piece can be dragged, or moved and dropped with the keyboard alone', async () => {
    const [kai, nao] = [web.member('kai'), web.member('nao')];
    const board = await web.challenge(nao, kai);
    const desk = await open((await web.linksFor(kai, board)).play, { hasTouch: false, isMobile: false });
    const { mouse, keyboard } = desk.page;
    const opponentPlays = async (move) => {
      nao.command('move', { move }, board.channel_id);
      await desk.sees('Your move.');
    };
    const keys = async (names: string) => {
      for (const name of names.split(' ')) await keyboard.press(name);
    };
    await opponentPlays('7g7f');
    await mouse.move(...(await desk.centreOf('3c')));
    await mouse.down();
    await mouse.move(...(await desk.centreOf('3d')), { steps: 5 });
    await mouse.up();
    await desk.sees('Waiting for');
    await opponentPlays('2g2f');

    // White's board is upside down, and the cursor starts on 5c.
    await desk.page.reload();
    await desk.sees('Your move.');
    await keys('Tab ArrowLeft ArrowLeft ArrowLeft ArrowDown Enter');
    await desk.page.getByRole('button', { name: '8h, Black bishop, can go here' }).waitFor();
    await keys(`${'ArrowUp ArrowRight '.repeat(6)}Enter`);
    await desk.sees('Promote this piece?');
    await keys('Tab Enter');
    await desk.sees('Waiting for');
    await opponentPlays('7i8h');
    await keys('Tab');
    await expect.poll(() => desk.page.locator(':focus').getAttribute('aria-label')).toBe('White in hand: bishop 1');
    await keys('Enter ArrowDown ArrowDown ArrowDown Enter');
    await desk.shows(after('7g7f 3c3d 2g2f 2b8h 7i8h B*8e'));
    await keys('Escape ArrowLeft');
    await desk.shows(after('7g7f 3c3d 2g2f 2b8h 7i8h'));
  });

  test('a report is walked through by its graph, its moves and its lines, and answers "what if?"', async () => {
    const member = web.member('mio');
    const { response: report } = await member.command('rate', { moves: CARELESS_GAME, side: 'black' }).edit(isReport);
    const phone = await open(linkIn(report, /Walk through/));
    const { page } = phone;
    await page.getByRole('button', { name: /^3 ?B-5e ?Blunder/ }).tap();
    await phone.shows(after('7g7f 3c3d'));
    expect(await page.locator('.card').textContent()).toMatch(/Move 3: B-5e, a blunder.*bishop/);
    await expect
      .poll(() => page.locator('.sg-shapes g g').evaluateAll((all) => all.map((each) => each.classList[0]).sort()))
      .toEqual(['better', 'played', 'reply']);

    await page.locator('[data-line=played] button').first().tap();
    await phone.press('One move on');
    await phone.shows(after('7g7f 3c3d 8h5e 2b5e'));
    await page.locator('[data-line=better] button').first().tap();
    expect(await page.locator('[aria-current=true]').first().getAttribute('class')).toBe('better');
    await phone.press('Back to the game');
    await phone.press('Next mistake');
    await phone.sees(/^Move 4: P-1d/);
    await page.locator('.graph').tap({ position: { x: 1, y: 20 } });
    await phone.sees('The starting position');

    await phone.tapMove('7g7f');
    await phone.tapMove('3c3d');
    await phone.shows(after('7g7f 3c3d'));
    expect(phone.requests.filter((request) => request.method() === 'POST')).toEqual([]);
    await phone.tapMove('8h4d');
    await phone.sees('What if B-4d? Blunder');
    await phone.tapMove('8c8d');
    await phone.sees('What if P-8d?');
    await phone.shows(after('7g7f 3c3d 8h4d 8c8d'));

    await page.getByLabel('Language').selectOption('ja');
    await phone.sees('最善手一致率');
    await page.getByLabel('言語').selectOption('en');
    await phone.sees('Move 3: B-5e, a blunder');
    for (const viewport of [
      { width: 320, height: 568 },
      { width: 750, height: 342 },
    ]) {
      await page.setViewportSize(viewport);
      const { width, height } = await page.locator('.table').boundingBox();
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(viewport.width);
      expect([width <= viewport.width, height <= viewport.height]).toEqual([true, true]);
    }
  });

  test('"Try it" is played on the same board', async () => {
    const member = web.member('yui');
    const { response: report } = await member
      .command('rate', { moves: '7g7f 3c3d 8h5e 1c1d', side: 'white' })
      .edit(isReport);
    const phone = await open(linkIn((await member.click(report, /Try it/).edit()).response, /Tap to move/));
    await phone.sees('White played P-1d here');
    await phone.tapMove('9c9d');
    await phone.sees(/^Not yet: P-9d/);
    await phone.tapMove('2b5e');
    await phone.sees('Correct! Bx5e');
    await phone.shows(after('7g7f 3c3d 8h5e 2b5e'));
  });

  test('a link that does not work says why', async () => {
    const phone = await open(`${web.origin}/#report.${'x'.repeat(16)}.kanji`, { locale: 'ja-JP' });
    await phone.sees('このレポートの公開ページはありません');
    await phone.page.goto(`${web.origin}/#%E3%81%82"><img src=x>`);
    await phone.sees('このリンクは使えません');
    await expectOnlyText(phone);
  });

  test('the saved file opens with no network, and its names and comments stay text', async () => {
    const cwd = tempFolder();
    writeFileSync(join(cwd, 'game.kif'), HOSTILE_GAME);
    await kiryoku(['rate', 'game.kif', '--out', 'out'], { cwd });
    const file = join(cwd, 'out', readdirSync(join(cwd, 'out'))[0], 'review.html');
    const phone = await open(pathToFileURL(file).href, { offline: true });
    const { page } = phone;
    await phone.sees('Move 3: B-5e, a blunder');
    expect(await hasPicture(phone)).toBe(true);
    await page.locator('[data-line=played] button').last().tap();
    await phone.shows(after('7g7f 3c3d 8h5e 2b5e'));
    await page.keyboard.press('Home');
    await page.keyboard.press('ArrowRight');
    expect(await page.locator('blockquote').textContent()).toBe(`${HOSTILE} <b>bold</b>`);
    expect(await page.locator('bdi').allTextContents()).toEqual(['<!--<script>$&', HOSTILE]);
    expect(await page.title()).toContain(HOSTILE);
    await expectOnlyText(phone);
    expect(phone.requests).toHaveLength(1);
  });

  test('kiryoku serve takes a pasted game, a file and a match, and a whole review is under 300 kB', async () => {
    const { url } = await startServe([], { KIRYOKU_ENGINE: TINY_ENGINE });
    const phone = await open(url);
    const { page } = phone;
    await page.getByLabel('Paste a record').fill('7g7f 3c3d 7f7d');
    await phone.press('Analyse');
    await phone.sees(/Move 3/);
    await page.getByLabel('Or choose a file').setInputFiles({ name: 'a.kif', mimeType: '', buffer: Buffer.alloc(3e6) });
    await phone.sees(/2 MB/);
    await page.getByLabel('Paste a record').fill(HOSTILE_GAME);
    await phone.press('Analyse');
    await phone.sees('White won by resignation after 4 moves');
    await expectOnlyText(phone);

    await page.getByRole('link', { name: 'Home' }).tap();
    await page.getByLabel('Handicap').selectOption({ index: 5 });
    await phone.press('Start');
    await phone.sees('Your move.');
    await phone.tapMove('7g7f');
    await phone.sees('Move 3, Kiryoku');

    // The tiny engine finds many mistakes, and the marked pieces are the largest set.
    await page.getByRole('link', { name: 'Home' }).tap();
    await page.getByLabel('Or choose a file').setInputFiles(SAMPLE);
    await page.locator('.graph').waitFor();
    const fresh = await open(page.url());
    // Changing the pieces would cancel the download of the first set.
    await expect.poll(() => hasPicture(fresh), POLL).toBe(true);
    await fresh.page.getByLabel('Pieces').selectOption('marks');
    await expect.poll(() => fresh.requests.some((request) => request.url().includes('marks-')), POLL).toBe(true);
    const sizes = await Promise.all(fresh.requests.map(async (request) => (await request.sizes()).responseBodySize));
    expect(Math.min(...sizes)).toBeGreaterThan(0);
    expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(300_000);
  });
});
