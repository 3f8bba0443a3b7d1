// A match on the page, for a player or a watcher. Every action goes to the match host, as one from Discord does.
import { type Localized, TEXT } from '../locales/index.ts';
import { askedSide, type ChallengeAction, hasBegun, type Seat } from '../play/hosting/challenge-match.ts';
import type { HostedMatch } from '../play/hosting/hosted-match.ts';
import { botAction, checkAllowed, isChallenge, isOwnTurn, type Playing, sideOf } from '../play/hosting/playing.ts';
import { gameOf, isReportable, type Match, movesOf, positionOf, timeLeft, turnOf } from '../play/match/match.ts';
import { ALL_CLOCKS } from '../play/match/terms.ts';
import { outOfDate } from '../play/match/turns.ts';
import { itemAt } from '../shared/arrays.ts';
import { Refusal } from '../shared/refusal.ts';
import { within, yieldToEventLoop } from '../shared/time.ts';
import { opponentOf, type Side } from '../shogi/game.ts';
import type { Notation, Reader } from '../shogi/notation.ts';
import { canDeclare } from '../shogi/rules.ts';
import { latestReports } from '../store/collections/reports.ts';
import { describeResult, playerName } from '../views/text/game.ts';
import {
  describeHelp,
  describeLastMoves,
  describeMovesBy,
  describeOutcome,
  describeTerms,
  describeTurn,
} from '../views/text/match.ts';
import { arrowsFor, firstFrame, framesAfter, playable, playersOf, viewOf } from './frames.ts';
import type { Grant } from './links.ts';
import type { Act, Action, Frame, Players, PlayScreen } from './protocol.ts';
import type { WebServices } from './services.ts';
import { Overtaken, type ThreadUpdates } from './thread-updates.ts';

/** A page's request for the next change is answered after this long at most, well before a proxy would drop it. */
const POLL_MS = 20_000;
/** For an action to be stored. */
const ACTION_MS = 20_000;
/** A match's report is looked for among the member's latest. */
const REPORTS_SEARCHED = 10;

type MatchGrant = Grant<'match' | 'watch'>;

/** Keeps a name that is written from right to left from reordering the sentence around it. */
const isolated = (name: string): string => `\u2068${name}\u2069`;

const getsReport = (match: Playing): boolean => (isChallenge(match) ? hasBegun(match) : isReportable(match));

export const matchGone = () => new Refusal('match-gone', TEXT.web.matchGone);

/** A move is the same object in every later state of its match, so it is written out only once. */
const framesOfMoves: Record<Notation, WeakMap<object, Frame>> = { japanese: new WeakMap(), western: new WeakMap() };

function framesOf({ initialSfen, moves }: Match, reader: Reader): Frame[] {
  const known = framesOfMoves[reader.notation];
  const frames = [firstFrame({ sfen: initialSfen })];
  for (const [plies, move] of moves.entries()) {
    const frame = known.get(move) ?? itemAt(framesAfter(itemAt(frames, plies), [move.usi], reader), 0);
    known.set(move, frame);
    frames.push(frame);
  }
  return frames;
}

function withClocks(players: Players, match: Playing, { matches }: WebServices): Players {
  const { seconds, isRunning } = matches.clockOf(match);
  function player(side: Side): Players[Side] {
    const left = timeLeft(match, side);
    const isTimed = !match.outcome && turnOf(match) === side && movesOf(match, side).length > 0;
    const turn = { spent: isTimed ? seconds : 0, isRunning: isTimed && isRunning };
    return left && !match.outcome ? { ...players[side], clock: { ...left, ...turn } } : players[side];
  }
  return { black: player('black'), white: player('white') };
}

type Offer = { kind: Exclude<ChallengeAction['kind'], 'move'>; label: Localized; question?: Localized };

/** A test game offers no help, which would void it. Only the first help costs anything, so only that is asked about. */
function helpOffered({ testGame, terms, isAssisted }: HostedMatch): Offer[] {
  if (testGame) return [];
  const warning = (text: Localized) => (isAssisted ? undefined : text);
  const question = warning(TEXT.moving.hintWarning);
  return [
    { kind: 'hint', label: TEXT.buttons.hint, question },
    { kind: 'take-back', label: TEXT.buttons.takeBack, question: warning(TEXT.web.takeBackWarning) },
    ...(terms.opponent === 'council' ? [{ kind: 'council', label: TEXT.buttons.askCouncil, question } as const] : []),
    ...(terms.opponent === 'classic' ? [{ kind: 'explain', label: TEXT.buttons.explain } as const] : []),
  ];
}

function offeredBetweenMembers(seat: Seat): Offer[] {
  if (askedSide(seat) === seat.side) {
    return [
      { kind: 'allow', label: TEXT.challenge.allow },
      { kind: 'refuse', label: TEXT.challenge.refuse },
    ];
  }
  if (hasBegun(seat)) return [{ kind: 'take-back', label: TEXT.buttons.takeBack }];
  return [{ kind: 'abort', label: TEXT.challenge.abort, question: TEXT.web.abortQuestion }];
}

function offersIn(match: Playing): Offer[] {
  const mayDeclare = isOwnTurn(match) && canDeclare(positionOf(match));
  return [
    ...(mayDeclare ? [{ kind: 'declare', label: TEXT.buttons.declare } as const] : []),
    ...(isChallenge(match) ? offeredBetweenMembers(match) : helpOffered(match)),
    { kind: 'resign', label: TEXT.buttons.resign, question: TEXT.match.resignQuestion },
  ];
}

function isAllowed(match: Playing, kind: Offer['kind']): boolean {
  try {
    checkAllowed(match, { kind });
    return true;
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}

const actionsIn = (match: Playing): Action[] =>
  offersIn(match).map(({ kind, label, question }) => ({
    id: kind,
    label: label[match.language],
    question: question?.[match.language],
    isPrimary: kind === 'declare' || kind === 'allow',
    isDisabled: !isAllowed(match, kind),
  }));

function headingOf(match: Playing, isPlayer: boolean, nameOf: (side: Side) => string): string {
  const { language, outcome } = match;
  if (!outcome) {
    if (isPlayer && isOwnTurn(match)) return describeTurn(match, language);
    return (isPlayer ? TEXT.web.waiting : TEXT.web.toMove(nameOf(turnOf(match))))[language];
  }
  if (isChallenge(match) && match.stoppedBy === 'abort') return TEXT.challenge.stoppedBy.abort[language];
  if (!isChallenge(match) && isPlayer) return describeOutcome(match, language);
  const result = describeResult(gameOf(match, language), language);
  return isPlayer && outcome.winner === sideOf(match) ? TEXT.match.youWin(result)[language] : result;
}

/** What only the player is told. */
function playerLines(match: Playing, nameOf: (side: Side) => string): string[] {
  const { language } = match;
  if (match.outcome) return getsReport(match) ? [TEXT.web.reportComing[language]] : [];
  if (!isChallenge(match)) return describeHelp(match, language);
  const { takeBack, side } = match;
  if (!takeBack || (takeBack.isRefused && takeBack.side !== side)) return [];
  if (takeBack.side !== side) return [TEXT.challenge.asksTakeBack(nameOf(opponentOf(side)), nameOf(side))[language]];
  return [(takeBack.isRefused ? TEXT.challenge.refused : TEXT.web.takeBackAsked)[language]];
}

function versionOf(match: Playing, { matches }: WebServices): string {
  const isTicking = timeLeft(match, turnOf(match)) !== null && matches.clockOf(match).isRunning;
  const { side, isRefused } = (isChallenge(match) && match.takeBack) || {};
  return [match.revision, isTicking, side, isRefused].join('.');
}

function liveScreen(found: Playing, grant: MatchGrant, services: WebServices): PlayScreen {
  const { language, notation } = grant;
  const match = { ...found, language, notation };
  const isPlayer = grant.subject.kind === 'match';
  const game = gameOf(match, language);
  const nameOf = (side: Side) => isolated(playerName(game, side, language));
  const frames = framesOf(match, grant);
  const shown = frames.length - 1;
  if (isPlayer && !match.outcome && isOwnTurn(match)) {
    const last = itemAt(frames, shown);
    const arrows = arrowsFor('better', last, match.hint ?? undefined, grant, null);
    frames[shown] = { ...playable(last), arrows };
  }
  const terms = isChallenge(match) ? ALL_CLOCKS[match.black.clock].name[language] : describeTerms(match, language);
  return {
    kind: 'play',
    ...viewOf(grant, sideOf(match)),
    players: withClocks(playersOf(game, language), match, services),
    frames,
    shown,
    heading: headingOf(match, isPlayer, nameOf),
    lines: [
      ...(isPlayer ? playerLines(match, nameOf) : []),
      ...(isPlayer && !isChallenge(match)
        ? describeLastMoves(match, language)
        : describeMovesBy(match, nameOf, language, (move) => move)),
    ],
    smallPrint: isPlayer ? terms : TEXT.web.watching[language],
    actions: isPlayer && !match.outcome ? actionsIn(match) : [],
    revision: match.revision,
    version: match.outcome && !getsReport(match) ? undefined : versionOf(match, services),
  };
}

async function reportOfMatch({ memberId, subject }: MatchGrant, { store }: WebServices) {
  for await (const { id, report, side } of latestReports(store, memberId, REPORTS_SEARCHED)) {
    const { game } = report;
    if (side && game.site === 'Kiryoku' && game.startedAt === subject.startedAt) return { reportId: id, game, side };
  }
  throw matchGone();
}

/** The host drops a match once its report is out, so a page that comes back later is shown the end from that report. */
async function finalScreen(grant: MatchGrant, services: WebServices): Promise<PlayScreen> {
  const { language } = grant;
  const { reportId, game, side } = await reportOfMatch(grant, services);
  const start = firstFrame({ sfen: game.initialSfen });
  const usis = game.moves.map(({ usi }) => usi);
  // A watcher gets no link to the report, with which they could ask the engine.
  const link = grant.subject.kind === 'match' && (await services.links.tokenFor(grant, { kind: 'report', reportId }));
  const result = describeResult(game, language);
  return {
    kind: 'play',
    ...viewOf(grant, side),
    players: playersOf(game, language),
    frames: [start, ...framesAfter(start, usis, grant)],
    shown: usis.length,
    heading: link && game.winner === side ? TEXT.match.youWin(result)[language] : result,
    lines: [],
    smallPrint: '',
    actions: link ? [{ id: 'review', label: TEXT.web.review[language], link, isPrimary: true }] : [],
    revision: 0,
  };
}

/** The match as it is now. With `after`, it first waits a while for the match to differ from that version. */
export async function matchScreen(
  grant: MatchGrant,
  services: WebServices,
  wait?: { after: string; signal: AbortSignal },
): Promise<PlayScreen> {
  const { matches } = services;
  const find = () => matches.find(grant.memberId, grant.subject.matchId);
  if (wait) {
    const unchanged = new Error('unchanged');
    await within({ milliseconds: POLL_MS, late: () => unchanged, signals: [wait.signal] }, async (signal) => {
      for (let match = find(); match && versionOf(match, services) === wait.after; match = find())
        await matches.nextChange(match, signal);
    }).catch((error) => error === unchanged || Promise.reject(error));
  }
  // One move may wake hundreds of pages, and Discord's requests must get in between them.
  await yieldToEventLoop();
  const match = find();
  return match ? liveScreen(match, grant, services) : finalScreen(grant, services);
}

/** Resolves once the action is stored. The opponent's reply and the board in Discord follow by themselves. */
function submit(match: Playing, action: ChallengeAction, services: WebServices, updates: ThreadUpdates): Promise<void> {
  const { matches, showMatch, showChallenge, log } = services;
  return new Promise((resolve, reject) => {
    let isStored = false;
    const onStored = () => {
      isStored = true;
      resolve();
    };
    const acting = isChallenge(match)
      ? matches.challenges.act(match, action, updates.through(showChallenge), onStored)
      : matches.act(match, botAction(action), updates.through(showMatch), onStored);
    updates.overtake(match.id);
    acting.catch((error) => {
      if (!isStored) reject(error);
      else if (!(error instanceof Overtaken)) log.warn({ error }, 'a board is held up, and will follow');
    });
  });
}

export async function actInMatch(
  { memberId, subject }: Grant<'match'>,
  { id, usi = '', revision }: Act,
  services: WebServices,
  updates: ThreadUpdates,
): Promise<void> {
  async function attempt(): Promise<void> {
    const match = services.matches.find(memberId, subject.matchId);
    if (!match) throw matchGone();
    const offer = offersIn(match).find(({ kind }) => kind === id);
    const action: ChallengeAction | undefined = id === 'move' ? { kind: 'move', usi } : offer && { kind: offer.kind };
    if (!action || (revision !== match.revision && id !== 'resign')) throw outOfDate();
    checkAllowed(match, action);
    await submit(match, action, services, updates);
  }
  // The opponent may move just as a player resigns.
  const isRetried = (error: unknown) => id === 'resign' && error instanceof Refusal && error.code === 'out-of-date';
  const late = () => new Refusal('too-slow', TEXT.web.tooSlow);
  await within({ milliseconds: ACTION_MS, late, signals: [] }, () =>
    attempt().catch((error) => (isRetried(error) ? attempt() : Promise.reject(error))),
  );
}
