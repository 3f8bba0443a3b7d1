import type { Field } from '../headers.ts';
import type { Source } from '../refusals.ts';
import type { SetupStep } from '../start-position.ts';
import type { Verdict } from '../verdict.ts';
import type { WrittenMove } from '../written-move.ts';

/** Every format is cut into these, so that one set of rules accounts for everything in a record. */
export type Entry = Source &
  (
    | { kind: 'header'; field: Field; value: string }
    | ({ kind: 'setup' } & SetupStep)
    /** A line that only a record has, above its moves. */
    | { kind: 'heading' }
    /** `inTalk`: one of the few moves in a sentence, which may be only mentioning it. */
    | { kind: 'move'; written: WrittenMove; number?: number; inTalk?: boolean }
    | { kind: 'time'; seconds: number }
    | { kind: 'comment' }
    | { kind: 'verdict'; verdict: Verdict; number?: number }
    /** Anything else. It is `damaged` when it looks like what is left of a move. */
    | { kind: 'words'; damaged: boolean; number?: number }
  );

export type MoveEntry = Extract<Entry, { kind: 'move' }>;
