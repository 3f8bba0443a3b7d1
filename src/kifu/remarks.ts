// Tells a game from the chat around it: a question that names a move is no move, and a mistyped move is no chat.
import type { Entry, MoveEntry, WordsEntry } from './entry.ts';
import { checkPartCount } from './refusals.ts';

/** Words that take the move before them into their sentence: 「２三歩と打たれたら」, "P*2c would be better". */
const CONNECTIVE = new RegExp(
  `^(?!はじめ|もう|とても|ところ|とりあ|やはり|やっぱ|かなり|here is|here's)(?:${[
    '[とはがにをでのもやか]|なら|って|だ[とっ]|じゃ|より|以外|し[かたて]|す[るべ]|いい|良|よ[いか]|あり(?!がと)',
    '(?:is|was|would|could|should|might|looks?|seems?|instead|or|next|here|then|better|maybe|(?:any )?good|bad|right|ok)\\b',
  ].join('|')})`,
  'i',
);
/** Words that say that the move before them was played. */
const NARRATION =
  /^(?:と(?:進[みん]|なり|(?:なっ|指し|指され|打[っち]|打たれ|され|し)(?:て(?!も)|た(?![らと場])|まし))|で(?:す|した)(?!か)|で(?:終|投了|負け|勝ち))/;
const SUPPOSITION = /たら|なら|[えけせてれ]ば|だと|場合|べき|方が|ほうが|\b(?:if|would|could|should|instead|next)\b/i;
const QUESTION = new RegExp(
  `\\?|[すたうのい]か(?![っら])|かな|どう|なぜ|教えて|質問|かも|悪手|敗着|[よ良]かった|気がし|と思|${SUPPOSITION.source}|\\b(?:what|why|how|better|best|plan|idea|mistake|blunder)\\b`,
  'i',
);
const SENTENCE =
  /[ぁ-ん]|以下|質問|[a-z] [a-z]|^(?:was|is|why|should|after|if|maybe|perhaps|or|and|but|isn't|wasn't)\b/i;

/** A sentence quotes no longer a line than this. */
const MAX_QUOTED_MOVES = 9;
/** A line that opens with more moves than this is a row of the record, whatever follows them. */
const MAX_OPENING_MOVES = 2;

const isMove = (entry: Entry): entry is MoveEntry => entry.kind === 'move';
const isAscii = ({ text }: Entry) => /^[▲△☗☖]?[ -~]+$/.test(text);

function byLine(entries: Iterable<Entry>): Entry[][] {
  const lines: Entry[][] = [];
  let parts = 0;
  for (const entry of entries) {
    if (entry.kind !== 'comment') checkPartCount(++parts);
    const last = lines.at(-1);
    if (last && last[0]?.line === entry.line) last.push(entry);
    else lines.push([entry]);
  }
  return lines;
}

/** The entries, with each sentence that only mentions moves turned into plain words. */
export function withoutRemarks(entries: Iterable<Entry>): Entry[] {
  const lines = byLine(entries);
  const first = lines.findIndex((line) => line.some(isMove));
  if (isQuestionAbove(lines, first)) lines.splice(first, 1);

  const played: MoveEntry[] = [];
  return lines.flatMap((line, index) => {
    const isSetApart = (line[0]?.line ?? 0) > (lines[index - 1]?.[0]?.line ?? 0) + 1;
    const start = remarkStart(line, played, isSetApart);
    const kept = start === undefined ? line : line.slice(0, start);
    for (const entry of kept) if (isMove(entry) && (!entry.inProse || start !== undefined)) played.push(entry);
    const opening = start === undefined ? undefined : line[start];
    if (!opening) return line;
    const remark = { ...opening, text: opening.onward ?? opening.text };
    return [...kept, remark.kind === 'words' ? remark : { ...remark, kind: 'words', damaged: false, isRemark: true }];
  });
}

function isQuestionAbove(lines: readonly Entry[][], index: number): boolean {
  const line = lines[index] ?? [];
  const quoted = line.filter(isMove).length;
  const asks = line.some(({ kind, text }) => kind === 'words' && CONNECTIVE.test(text));
  if (!asks || quoted > MAX_QUOTED_MOVES || !line.every(({ kind }) => kind === 'move' || kind === 'words'))
    return false;
  const later = lines.slice(index + 1).flat();
  return QUESTION.test(line[0]?.onward ?? '') && later.filter(isMove).length > 2 * quoted;
}

/** Where a sentence that mentions moves begins in a line, if one does after the game has begun. */
function remarkStart(line: readonly Entry[], played: readonly MoveEntry[], isSetApart: boolean): number | undefined {
  const firstMove = line.findIndex(isMove);
  if (firstMove < 0) return undefined;
  const at = line.findIndex(({ kind }, index) => kind === 'words' && (played.length > 0 || index > firstMove));
  const words = line[at];
  if (!words) return undefined;

  const rest = line.slice(at);
  const quoted = rest.filter(isMove).length;
  const sentence = words.onward ?? words.text;
  const asks = QUESTION.test(sentence);
  const isChat = (entry: Entry) => entry.kind === 'words' || isMove(entry) || (asks && entry.kind === 'verdict');
  if (quoted > MAX_QUOTED_MOVES || !rest.every(isChat)) return undefined;
  const isSentence = SENTENCE.test(words.text) && (asks || (rest.at(-1)?.kind === 'words' && quoted <= 4));
  if (quoted > 0 && !isSentence) return undefined;

  const run = line.slice(0, at).filter(isMove);
  const count = line[at - 1]?.kind === 'move' ? mentionCount(run, played, sentence, isSetApart) : 0;
  const mentioned = count > 0 ? run.at(-count) : undefined;
  if (mentioned) return line.indexOf(mentioned);
  return quoted > 0 ? at : undefined;
}

/** How many of the moves that run up to a sentence belong to it. */
function mentionCount(run: MoveEntry[], played: readonly MoveEntry[], sentence: string, isSetApart: boolean): number {
  const [first, second] = [...played.slice(0, 2), ...run];
  if (!first || run.at(-1)?.number !== undefined) return 0;
  const isNumbered = first.number !== undefined && second?.number !== undefined;
  const unlike = run.filter((move) => (isNumbered && move.number === undefined) || isAscii(move) !== isAscii(first));
  const [clause = ''] = /^[^。.!?]*\??/.exec(sentence) ?? [];
  const isJoined = CONNECTIVE.test(clause) && !NARRATION.test(clause);
  const asks = QUESTION.test(clause);
  const endsUnlike = unlike.length <= MAX_QUOTED_MOVES && unlike.at(-1) === run.at(-1);
  if (endsUnlike && (isJoined || asks)) return unlike.length;
  // "P*2c was this a good game?" starts a new sentence.
  const hasSubject = /^(?:(?:is|was|would|could|should) (?:this|that|it|there|my|i|you|anyone|someone)\b|good game)/i;
  if (!isJoined || hasSubject.test(clause)) return 0;
  const isOwnLine = played.length > 0 && run.every(({ number }) => number === undefined);
  if (isOwnLine && (isSetApart ? run.length <= MAX_QUOTED_MOVES : asks && run.length <= MAX_OPENING_MOVES))
    return run.length;
  return second && SUPPOSITION.test(clause) ? 1 : 0;
}

const NUMERAL = '[\\d一二三四五六七八九]';
const PIECE = '[歩香桂銀金角飛玉王馬龍竜]';
const WORD_END = '(?=$|[ ,、。.!?(]|まで|で)';
/** After a number, these make it a quantity or a place in a sentence. */
const NOT_A_PIECE = '[手分秒時級段点回局位年月日番勝敗連歳才人名枚筋%のにへをがはで]|から|まで|道場|dojo';

const MISTYPED = new RegExp(
  `^[▲△☗☖]? ?(?:${[
    // 42球, 四二ぎよく, 42gyoku
    `${NUMERAL}[-.,・ ]?${NUMERAL}(?! ?(?:${NOT_A_PIECE}))(?: ?[^ -~]{1,5}|(?!(?:st|nd|rd|th|k|kyu|min|sec|s|m|[ap]m)\\b)[a-z]{1,6})${WORD_END}`,
    // 4に玉, よんに玉, 玉42, どう球
    `(?:${NUMERAL}[^ 間枚]|[^ ]${NUMERAL}|(?:${NUMERAL}|いち|に|さん|よん|ご|ろく|なな|はち|きゅう){2})成?${PIECE}[^ ]{0,2}${WORD_END}`,
    `成?${PIECE} ?${NUMERAL}{2}`,
    `(?:どう|[道動銅])(?:${PIECE}|[^ -~ぁ-ん](?= |$))`,
    '\\d{1,3}$',
  ].join('|')})`,
  'i',
);

const MISTYPED_WESTERN = new RegExp(
  `^[▲△☗☖]? ?(?:${[
    // K-b4, 5a4j, 51-4b; not 3kyu, 2nd, R1500 or aoi12
    "(?!\\d+(?:k|kyu|dan|st|nd|rd|th|m|mins?|s|sec|[ap]m|v\\d)\\b|R\\d{3,4}\\b|[a-z]{3,}\\d+\\b)(?=\\S*\\d)(?=\\S*[a-z])[\\w+*'=:>-]{2,9}",
    '\\+?[PLNSGBRK][-x*]\\S{0,3}',
    '\\+?(?:[PLNSGBRK]|pawn|lance|knight|silver|gold|bishop|rook|king|horse|dragon|tokin)[- ]{1,3}(?:to |x ?)?(?:\\d[\\da-z]|[a-i]\\d)\\+?',
    '\\+?[PLNSGBR]$|K$',
  ].join('|')})(?=$|[ ,.!?(])`,
  'i',
);

/** Whether words are shaped like a move in any notation. `previous` is the move before them, whose notation is the likely one. */
export function looksLikeMove(text: string, previous = ''): boolean {
  if (/^[\d-]{4,5}\+?$/.test(previous) && /^[\d-]{2,6}[+=]?(?: |$)/.test(text)) return true;
  return MISTYPED.test(text) || (!/[一-龠ぁ-ん]/.test(previous) && MISTYPED_WESTERN.test(text));
}

const PLEASANTRY =
  /^(?:gg|thanks?|thx|ty|lol|wp|please|pls|end|and|then|よろしく|宜しく|お?願い|おねがい|ありがと|以[上下]|まで|迄|[終完了]|おわり|です|でした|と進み|https?:)(?![a-z])/i;
/** A sentence about a square or a move's number: 「３三の地点が弱い？」, 「12手目はどうですか」, "12 was my worst move" */
const ABOUT_THE_GAME = new RegExp(
  `^(?:[▲△☗☖]?(?:${NUMERAL}{2}|\\d+手目?|${PIECE}) ?[のにへをがはで].*[ぁ-ん?]|\\d+(?: [a-z']+){3})`,
  'i',
);

export const isPleasantry = ({ text }: WordsEntry): boolean =>
  PLEASANTRY.test(text) && !/\d/.test(text.replace(/https?:\S+/g, ''));

export const isClearlyChat = ({ isRemark, text }: WordsEntry): boolean =>
  isRemark === true || ABOUT_THE_GAME.test(text);

/** Whether the words straight after the last move may be one more. `next` is the entry after them. */
export function mayBeLastMove(words: WordsEntry, previous: MoveEntry, next: Entry | undefined): boolean {
  if (isClearlyChat(words) || isPleasantry(words)) return false;
  if (looksLikeMove(words.text, previous.text.replace(/^\d+[.:)]? /, ''))) return true;
  // A wrong character for 成 or 打, as in ２二角城.
  if (/^[一-龠](?: |$)/.test(words.text) && previous.onward?.endsWith(`${previous.text.at(-1)}${words.onward}`))
    return true;
  // Whoever is to move loses by such an ending, so one lost word would change the winner.
  const dependsOnTurn = next?.kind === 'verdict' && !/^(?:black|white)$/.test(next.verdict.winner ?? '');
  return dependsOnTurn && /^[^ ]{1,6}$/.test(words.text) && !/[ぁ-ん]{4}/.test(words.text);
}
