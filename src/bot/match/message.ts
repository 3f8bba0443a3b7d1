import {
  ButtonStyle,
  bold,
  type Client,
  GatewayIntentBits,
  inlineCode,
  subtext,
  TimestampStyles,
  time,
  userMention,
} from 'discord.js';
import PQueue from 'p-queue';
import { writeKif } from '../../kifu/write-kif.ts';
import { type Language, TEXT } from '../../locales/index.ts';
import type { HostedMatch } from '../../play/hosting/hosted-match.ts';
import { type Playing, sideOf } from '../../play/hosting/playing.ts';
import { EXPIRY_DAYS } from '../../play/hosting/scheduler.ts';
import { targetsOf } from '../../play/match/choices.ts';
import { gameOf, hasMemberMoved, secondsAllowed, sfenOf } from '../../play/match/match.ts';
import { nextTerms, type RatingTest, TEST_LENGTH } from '../../play/rating-test.ts';
import { yieldToEventLoop } from '../../shared/time.ts';
import { DECLARATION } from '../../shogi/rules.ts';
import { describeBoard, drawBoard } from '../../views/images/board.ts';
import {
  describeClock,
  describeHelp,
  describeLastMoves,
  describeOutcome,
  describeTerms,
  describeTest,
  describeTurn,
  notationOf,
  writeMove,
} from '../../views/text/match.ts';
import type { Services } from '../command.ts';
import { buttonRow } from '../components.ts';
import { plainText } from '../plain-text.ts';
import type { Draft } from '../reply.ts';
import { kifName } from '../report/message.ts';
import { offersPieces, rematchRows, testId, turnRows } from './controls.ts';

/** Drawing blocks the event loop, so boards are drawn one at a time, with interactions handled in between. */
const drawingQueue = new PQueue({ concurrency: 1 });

/** `origin` is a piece whose squares are marked. */
export async function boardFile(match: Playing, origin?: string) {
  const { language, pieces, hint } = match;
  const { black, white } = gameOf(match, language);
  const sfen = sfenOf(match);
  const notation = notationOf(match, language);
  const arrowOf = (usi: string) =>
    ({ usi, kind: 'better', name: TEXT.buttons.hint, label: writeMove(match, usi, language) }) as const;
  const draw = () =>
    drawBoard({
      sfen,
      language,
      notation,
      pieces,
      viewpoint: sideOf(match),
      origin,
      targets: origin ? targetsOf(sfen, origin) : [],
      isOver: match.outcome !== null,
      lastMove: match.moves.at(-1)?.usi,
      names: { black: black.name, white: white.name },
      arrows: hint && hint !== DECLARATION ? [arrowOf(hint)] : [],
    });
  const attachment = await drawingQueue.add(() => yieldToEventLoop().then(draw), { throwOnTimeout: true });
  return { name: 'board.png', attachment, description: describeBoard(sfen, language, notation) };
}

/** A board that is drawn again for one piece, or for none. It does not stand for a new turn. */
export const squaresFile = async (match: Playing, origin?: string) => ({
  ...(await boardFile(match, origin)),
  name: 'squares.png',
});

export const canReadChat = ({ guildId }: Playing, client: Client): boolean =>
  !guildId || client.options.intents.has(GatewayIntentBits.MessageContent);

/** For a member's first move. */
export const openingLines = (match: Playing, client: Client): string[] =>
  [TEXT.match.howToMove(canReadChat(match, client)), ...(offersPieces(match) ? [TEXT.moving.choosePieces] : [])].map(
    (text) => subtext(text[match.language]),
  );

export const kifFile = (match: Playing) => ({
  name: kifName(match.startedAt),
  attachment: writeKif(gameOf(match, match.language)),
});

function heading(match: HostedMatch): string[] {
  const { memberId, testGame, language } = match;
  const test = TEXT.test.gameHeading(testGame, TEST_LENGTH)[language];
  return [...(testGame ? [bold(test)] : []), `${userMention(memberId)} ${describeTerms(match, language)}`];
}

export function clockLine(match: Playing, seconds: number): string | null {
  const clock = describeClock(match, seconds, match.language);
  const left = secondsAllowed(match) - seconds;
  if (left === Infinity) return clock;
  // Each reader's Discord counts this down, with no edits.
  const deadline = time(new Date(Date.now() + 1000 * left), TimestampStyles.RelativeTime);
  return TEXT.match.runsOut(clock, deadline)[match.language];
}

/** Both last moves, and the result if there is one. */
export function statusLines(match: HostedMatch): string[] {
  const { language, outcome } = match;
  return [
    ...describeLastMoves(match, language, inlineCode),
    ...(outcome?.ending === 'interrupted' ? [TEXT.match.expired(EXPIRY_DAYS)[language]] : []),
    bold(outcome ? describeOutcome(match, language) : describeTurn(match, language)),
  ];
}

/** The board with its menus, or at the end with the record and a rematch button. */
export async function matchMessage(
  match: HostedMatch,
  seconds: number,
  client: Client,
  services: Services,
): Promise<Draft> {
  const { language, outcome } = match;
  const board = await boardFile(match);
  const isOpening = !outcome && !hasMemberMoved(match);
  const lines = [
    ...(isOpening ? heading(match) : []),
    ...statusLines(match),
    !outcome && clockLine(match, seconds),
    ...describeHelp(match, language, inlineCode),
    ...(isOpening ? openingLines(match, client) : []),
  ];
  const content = lines.filter(Boolean).join('\n');
  if (!outcome) return { content, files: [board], components: turnRows(match, services) };
  return { content, files: [board, kifFile(match)], components: rematchRows(match) };
}

export function testText(test: RatingTest, language: Language): string {
  const [heading, ...lines] = describeTest(test, language);
  return [bold(heading), ...lines.map(plainText)].join('\n');
}

type TestTaker = Pick<HostedMatch, 'memberId' | 'language' | 'pieces'>;

/** How a test stands, with a button for its next game or for another test. */
export function testMessage(test: RatingTest, { memberId, language, pieces }: TestTaker): Draft {
  const played = test.games.length;
  const label = nextTerms(test) ? TEXT.test.playGame(played + 1) : TEXT.test.takeAgain;
  const next = { label: label[language], id: testId(memberId, played, pieces), style: ButtonStyle.Primary } as const;
  return { content: testText(test, language), components: [buttonRow([next])] };
}
