// What the council and the classic say of their thinking, for Discord and the terminal alike.
import { sum } from 'simple-statistics';
import { Board } from '../engine/board.ts';
import { explain, FACTORS, type Factor, featuresFor } from '../engine/classic.ts';
import type { Side } from '../kifu/game.ts';
import type { Language, Localized } from '../language.ts';
import type { Vote } from './council/votes.ts';

const MOVES_SHOWN = 4;

const VOTERS = {
  members: { en: 'members', ja: '人' },
  groups: { en: 'groups', ja: 'グループ' },
};

/** `write` names a move in the position that was voted on. */
export function describeVote(vote: Vote, language: Language, write: (usi: string) => string): string {
  const { rule, voters, counts, absent } = vote;
  const votesOf = (some: Vote['counts']) => sum(some.map(({ votes }) => votes));
  const [total, others] = [votesOf(counts), votesOf(counts.slice(MOVES_SHOWN))];
  const shown = counts.slice(0, MOVES_SHOWN).map(({ usi, votes }) => ({ move: write(usi), votes }));
  if (language === 'ja') {
    const parts = [...shown, ...(others ? [{ move: 'ほか', votes: others }] : [])];
    const how = { majority: '多数決', optimistic: '楽観的合議' }[rule];
    const tally = parts.map(({ move, votes }) => `${move} ${votes}票`).join('、');
    return `${total}${VOTERS[voters].ja}の${how}：${tally}${absent ? `（${absent}人欠席）` : ''}`;
  }
  const parts = [...shown, ...(others ? [{ move: 'others', votes: others }] : [])];
  const how = { majority: 'Vote', optimistic: 'Best score' }[rule];
  const tally = parts.map(({ move, votes }) => `${move} ×${votes}`).join(', ');
  const who = total === 1 ? VOTERS[voters].en.slice(0, -1) : VOTERS[voters].en;
  return `${how} of ${total} ${who}: ${tally}${absent ? ` (${absent} absent)` : ''}`;
}

const FACTOR_NAMES: Record<Factor, Localized> = {
  material: { en: 'Material and pieces in hand', ja: '駒の損得と持ち駒' },
  king: { en: 'King safety', ja: '玉の安全度' },
  mobility: { en: 'Mobility', ja: '駒の働き' },
  cover: { en: 'Pieces attacked and defended', ja: '駒の当たりとひも' },
};

/** A lead of less than half a pawn is none. */
const LEVEL = 50;

const signed = (points: number): string => `${points > 0 ? '+' : points < 0 ? '−' : '±'}${Math.abs(points)}`;

function verdict(total: number, decisive: Localized): Localized {
  if (Math.abs(total) < LEVEL) return { en: 'I see a level position.', ja: '形勢は互角と見ています。' };
  return {
    en: `I think ${total > 0 ? 'you are' : 'I am'} ahead, mostly on ${decisive.en.toLowerCase()}.`,
    ja: `${total > 0 ? 'あなた' : 'こちら'}が指しやすいと見ています。いちばんの理由は「${decisive.ja}」です。`,
  };
}

let board: Board | undefined;

/** The classic evaluation of a position for the member, who plays `side`: a verdict, then the largest factor first. */
export function describeFactors(sfen: string, side: Side, language: Language): string[] {
  board ??= new Board();
  const points = explain(featuresFor(board.set(sfen).wasm, side === 'black' ? 0 : 1));
  const parts = FACTORS.map((factor) => ({ name: FACTOR_NAMES[factor], points: Math.round(points[factor]) }));
  const total = sum(parts.map(({ points }) => points));
  const decisive = parts.reduce((most, part) => (total * part.points > total * most.points ? part : most));
  const colon = { en: ': ', ja: '：' }[language];
  return [
    verdict(total, decisive.name)[language],
    ...parts
      .sort((a, b) => Math.abs(b.points) - Math.abs(a.points))
      .map(({ name, points }) => `- ${name[language]}${colon}${signed(points)}`),
    {
      en: `In all ${signed(total)} for you, before any reading ahead. A pawn in hand is 100.`,
      ja: `合計 ${signed(total)}（あなたから見た、先読みなしの点数。持ち駒の歩が100点）`,
    }[language],
  ];
}
