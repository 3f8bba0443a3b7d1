import type { Verdict } from './ending.ts';
import type { Field } from './headers.ts';
import type { WrittenMove } from './moves.ts';
import type { Source } from './refusals.ts';
import type { SetupStep } from './replay.ts';

/** Every format is parsed into these, so that one set of rules checks all records. */
export type Entry = Source & {
  /** The line from this entry on. */
  onward?: string;
} & (
    | { kind: 'header'; field: Field; value: string }
    | ({ kind: 'setup' } & SetupStep)
    /** A line that only a record has, above its moves. */
    | { kind: 'heading' }
    /** `inProse`: one of the few moves in a sentence, which may be only mentioning it. */
    | { kind: 'move'; written: WrittenMove; number?: number; inProse?: boolean }
    /** The move that led to a diagram, which a first 同 refers to. */
    | { kind: 'last-move'; written: WrittenMove }
    | { kind: 'time'; seconds: number }
    | { kind: 'comment' }
    | { kind: 'verdict'; verdict: Verdict; number?: number }
    /** Anything else. It is `damaged` when it looks like what is left of a move. A remark opens with a move. */
    | { kind: 'words'; damaged: boolean; number?: number; isRemark?: boolean }
  );

export type MoveEntry = Extract<Entry, { kind: 'move' }>;
export type WordsEntry = Extract<Entry, { kind: 'words' }>;
