import iconv from 'iconv-lite';
import { exportKIF, type ImmutablePosition, Record as KifRecord, SpecialMoveType } from 'tsshogi';
import { LINE_BREAK, withoutInvisibles } from '../shared/text.ts';
import { type Ending, type Game, SIDES, type Side, START_SFEN, sideToMove, type TimeControl } from '../shogi/game.ts';
import { zoneOffsetOf } from './headers.ts';
import { positionsOf } from './replay.ts';

export interface KifNote {
  /** Follows the move's own comment. */
  comment?: string;
  /** Moves in USI, the first of them in place of this ply's. They stop before an illegal one. */
  variation?: readonly string[];
}

/** A KIF in Shift_JIS with CRLF, as Japanese programs expect of a .kif file. Notes are by ply; 0 is the start. */
export function writeKif(game: Game, notes: ReadonlyMap<number, KifNote> = new Map()): Buffer {
  const [start] = positionsOf(game);
  const record = new KifRecord(start);
  const names = sideNames(record.position);
  for (const [key, value] of Object.entries(headersOf(game, names))) {
    if (value) record.metadata.setCustomMetadata(key, plainLines(value).join(' '));
  }

  record.current.comment = commentOf(notes.get(0)?.comment);
  for (const [index, { usi, seconds = 0, comment }] of game.moves.entries()) {
    append(record, usi);
    record.current.setElapsedMs(Math.round(seconds) * 1000);
    record.current.comment = commentOf(comment, notes.get(index + 1)?.comment);
  }
  const closing = closingMove(game);
  if (closing) record.append(closing);

  for (const [ply, { variation = [] }] of notes) {
    // A variation that does not branch off within the game would be appended to the main line.
    const shared = variation.findIndex((usi, index) => usi !== game.moves[ply - 1 + index]?.usi);
    if (ply < 1 || shared < 0 || ply + shared > game.moves.length + (closing ? 1 : 0)) continue;
    record.goto(0);
    record.resetAllBranchSelection();
    record.goto(ply - 1);
    variation.every((usi) => append(record, usi));
  }

  const text = exportKIF(record, { returnCode: '\r\n', comment: 'KIF version=2.0 encoding=Shift_JIS' });
  return iconv.encode(text.replace(/\P{ASCII}/gu, inShiftJis), 'shift_jis');
}

function append(record: KifRecord, usi: string): boolean {
  const move = record.position.createMoveByUSI(usi);
  return move !== null && record.append(move);
}

const plainLines = (text: string) => withoutInvisibles(text).split(LINE_BREAK);
const commentOf = (...texts: (string | undefined)[]) =>
  texts.flatMap((text) => (text ? plainLines(text) : [])).join('\n');

function sideNames(start: ImmutablePosition): Record<Side, string> {
  const blackCamp = START_SFEN.slice(START_SFEN.indexOf('/9/9/9/'), START_SFEN.indexOf(' '));
  const isHandicap = start.sfen.includes(`${blackCamp} w`);
  return isHandicap ? { black: '下手', white: '上手' } : { black: '先手', white: '後手' };
}

function headersOf(game: Game, names: Record<Side, string>): Record<string, string | undefined> {
  const players = SIDES.flatMap((side) => [
    [names[side], game[side].name ?? undefined],
    [`${names[side]}段級`, game[side].rank],
    [`${names[side]}レーティング`, game[side].rating?.toString()],
  ]);
  return {
    開始日時: game.startedAt && localTime(game.startedAt, zoneOffsetOf(game.site)),
    棋戦: game.event,
    場所: game.site,
    ...(game.timeControl && clockHeaders(game.timeControl)),
    ...Object.fromEntries(players),
    // KIF's closing moves cannot express every ending, nor a resignation out of turn. These are SHOGI-EXTEND's headers.
    結末: game.ending ? ENDING_NAMES[game.ending] : undefined,
    結果: game.ending === 'repetition' && !game.winner ? ENDING_NAMES.draw : undefined,
    勝者: game.winner ? { black: '▲', white: '△' }[game.winner] : undefined,
  };
}

function localTime(instant: string, offsetMinutes: number): string | undefined {
  const shifted = new Date(Date.parse(instant) + offsetMinutes * 60_000);
  return shifted.toJSON()?.slice(0, 19).replaceAll('-', '/').replace('T', ' ');
}

function clockHeaders({ mainSeconds, byoyomiSeconds, incrementSeconds }: TimeControl) {
  const main = `${Math.floor(mainSeconds / 60)}分${mainSeconds % 60 ? `${mainSeconds % 60}秒` : ''}`;
  return {
    持ち時間: incrementSeconds ? `${main}+${incrementSeconds}秒加算` : main,
    秒読み: byoyomiSeconds ? `${byoyomiSeconds}秒` : undefined,
  };
}

const ENDING_NAMES: Record<Ending, string> = {
  resignation: '投了',
  mate: '詰み',
  time: '時間切れ',
  disconnection: '切断',
  'illegal-move': '反則',
  'perpetual-check': '連続王手の千日手',
  declaration: '入玉宣言',
  try: 'トライ',
  forfeit: '不戦',
  repetition: '千日手',
  impasse: '持将棋',
  'move-limit': '最大手数',
  draw: '引き分け',
  interrupted: '中断',
};

/**
 * The closing move that gives other programs the right winner, or 中断 where there is none.
 * lishogi refuses a record that ends in 反則負け, 不戦勝 or 不戦敗, so those are not used.
 */
function closingMove({ ending, winner, initialSfen, moves }: Game): SpecialMoveType | undefined {
  if (ending === null) return undefined;
  const { RESIGN, MATE, TIMEOUT, FOUL_WIN, ENTERING_OF_KING, INTERRUPT, IMPASS } = SpecialMoveType;
  const moverWon = winner === sideToMove(initialSfen, moves.length);
  if (ending === 'resignation' || ending === 'mate' || ending === 'time') {
    return moverWon ? INTERRUPT : { resignation: RESIGN, mate: MATE, time: TIMEOUT }[ending];
  }
  if (ending === 'illegal-move' || ending === 'perpetual-check') return moverWon ? FOUL_WIN : RESIGN;
  if (ending === 'declaration' || ending === 'try') return moverWon ? ENTERING_OF_KING : INTERRUPT;
  if (ending === 'forfeit') return moverWon ? INTERRUPT : RESIGN;
  if (ending === 'repetition') return SpecialMoveType.REPETITION_DRAW;
  return ending === 'impasse' || ending === 'move-limit' || ending === 'draw' ? IMPASS : INTERRUPT;
}

const SUBSTITUTES: Partial<Record<string, string>> = {
  '☗': '▲',
  '☖': '△',
  '〜': '～',
  '−': '-',
  '–': '-',
  '—': '―',
  '≈': '≒',
  '·': '・',
  𠮷: '吉',
};

/** The character itself, or the nearest that Shift_JIS has: é becomes e, and an emoji becomes 〓. */
function inShiftJis(character: string): string {
  const fits = (text: string) => iconv.decode(iconv.encode(text, 'shift_jis'), 'shift_jis') === text;
  if (fits(character)) return character;
  const plain = SUBSTITUTES[character] ?? character.normalize('NFKD').replace(/[\p{M}\p{Cf}]/gu, '');
  return fits(plain) ? plain : '〓';
}
