import { UsiError } from './codes.ts';

/** In the order of engines/builtin/heuristics.ts. */
export const HEURISTICS = [
  'table',
  'aspiration',
  'null-move',
  'reductions',
  'reverse-futility',
  'futility',
  'move-count',
  'exchange',
  'history',
  'mate-in-one',
  'checks',
] as const;

/** In the order of engines/builtin/evaluate.ts. */
export const EVALUATIONS = ['network', 'classic', 'material'] as const;

export const MAX_NOISE_SEED = 2 ** 31 - 1;

export interface EngineOptions {
  hashMegabytes: number;
  multiPv: number;
  /** A bit for each of HEURISTICS that is turned off. */
  without: number;
  evaluation: (typeof EVALUATIONS)[number];
  /** The standard deviation of what is added to each evaluation, with a pawn at 100. */
  noise: number;
  noiseSeed: number;
}

export const DEFAULT_OPTIONS: EngineOptions = {
  hashMegabytes: 16,
  multiPv: 1,
  without: 0,
  evaluation: 'network',
  noise: 0,
  noiseSeed: 0,
};

interface Option {
  /** What follows the name in the answer to `usi`. */
  declaration: string;
  parse(value: string): Partial<EngineOptions>;
}

type NumberKey = { [Key in keyof EngineOptions]: EngineOptions[Key] extends number ? Key : never }[keyof EngineOptions];

function spin(key: NumberKey, min: number, max: number): Option {
  return {
    declaration: `type spin default ${DEFAULT_OPTIONS[key]} min ${min} max ${max}`,
    parse(value) {
      if (!/^-?\d+$/.test(value)) throw new UsiError(`the value must be a whole number from ${min} to ${max}`);
      // Programs send the same hash size to every engine, so a number out of range is no error.
      return { [key]: Math.max(min, Math.min(max, Number(value))) };
    },
  };
}

function heuristicBit(name: string): number {
  const index = (HEURISTICS as readonly string[]).indexOf(name);
  if (index < 0) throw new UsiError(`the heuristics are ${HEURISTICS.join(', ')}`);
  return 1 << index;
}

const OPTIONS: Record<string, Option> = {
  USI_Hash: spin('hashMegabytes', 1, 1024),
  MultiPV: spin('multiPv', 1, 600),
  Evaluation: {
    declaration: `type combo default ${DEFAULT_OPTIONS.evaluation} var ${EVALUATIONS.join(' var ')}`,
    parse(value) {
      const evaluation = EVALUATIONS.find((name) => name === value);
      if (!evaluation) throw new UsiError(`the evaluations are ${EVALUATIONS.join(', ')}`);
      return { evaluation };
    },
  },
  Noise: spin('noise', 0, 2000),
  NoiseSeed: spin('noiseSeed', 0, MAX_NOISE_SEED),
  Without: {
    declaration: 'type string default <empty>',
    parse: (value) => ({
      without: (value.replace('<empty>', '').match(/[^,\s]+/g) ?? []).reduce(
        (mask, name) => mask | heuristicBit(name),
        0,
      ),
    }),
  },
};

export const OPTION_LINES = Object.entries(OPTIONS).map(
  ([name, { declaration }]) => `option name ${name} ${declaration}`,
);

export function parseOption(name: string, value: string): Partial<EngineOptions> {
  const plain = (text: string): string => text.toLowerCase().replace(/^usi_/, '');
  // Every program sends this one. The engine offers no move to ponder on, so it changes nothing.
  if (plain(name) === 'ponder') return {};
  const option = Object.entries(OPTIONS).find(([known]) => plain(known) === plain(name))?.[1];
  if (!option) throw new UsiError(`there is no option ${name.slice(0, 40)}`);
  return option.parse(value);
}
