import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { TEXT } from '../locales/index.ts';
import { PACKAGE_ROOT } from '../shared/package.ts';
import { Refusal } from '../shared/refusal.ts';
import { budgetOf, CALIBRATION, type Calibration, calibrationPath } from './calibration.ts';
import type { EngineTraits } from './search.ts';

export const DEFAULT_ENGINE = 'kiryoku';

const BUNDLED = join(PACKAGE_ROOT, 'engines');

const text = z.string().regex(/^\P{Cc}*$/u, 'must be one line of text');
const count = z.int().positive();
const seconds = z.number().positive().max(3600);

const limit = z
  .strictObject({ nodes: count.optional(), depth: count.optional(), milliseconds: count.optional() })
  .refine((value) => Object.keys(value).length > 0, 'must give nodes, depth or milliseconds');

/** docs/hosting-engines.md describes each field. */
const schema = z
  .strictObject({
    version: z.literal(1).default(1),
    name: text.min(1).max(60),
    command: z.tuple([text.min(1)], text),
    options: z.record(text, z.union([text, z.number(), z.boolean()])).default({}),
    quick: limit,
    middle: limit.optional(),
    deep: limit,
    searchMoves: z.boolean().default(false),
    scale: z.number().positive(),
    pawnValue: z.number().positive().default(100),
    clock: z.enum(['byoyomi', 'movetime', 'stop']).default('byoyomi'),
    depthOption: text.min(1).optional(),
    isreadyEachSearch: z.boolean().default(false),
    startSeconds: seconds.default(30),
    searchSeconds: seconds.default(15),
    install: text.optional(),
  })
  .refine(({ depthOption, quick, middle, deep }) => !(depthOption && (quick.nodes || middle?.nodes || deep.nodes)), {
    path: ['depthOption'],
    error: 'an engine whose depth is an option cannot be limited by nodes',
  });

/** How to run an engine, with its placeholders filled in. The engine runs in `folder`, which holds the profile. */
export type EngineProfile = Readonly<z.output<typeof schema> & { folder: string; path: string; budget: object }>;

function bundledNames(): string[] {
  return readdirSync(BUNDLED).flatMap((file) => /^([^.]+)\.json$/.exec(file)?.[1] ?? []);
}

const badProfile = (path: string, problem: string, cause: unknown) =>
  new Refusal('bad-engine-profile', TEXT.engines.badProfile(path, problem), { cause });

function readJson(path: string, nameOrPath: string): unknown {
  try {
    // TextDecoder drops the byte order mark that Notepad writes.
    return JSON.parse(new TextDecoder().decode(readFileSync(path)));
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    if (code !== 'ENOENT') throw badProfile(path, message, cause);
    throw new Refusal('unknown-engine', TEXT.engines.unknownProfile(nameOrPath, bundledNames()));
  }
}

function readChecked<T>(shape: z.ZodType<T>, path: string, nameOrPath = path): T {
  const { data, error } = shape.safeParse(readJson(path, nameOrPath));
  if (!error) return data;
  const problems = error.issues.map((issue) => [issue.path.join('.'), issue.message].filter(Boolean).join(': '));
  throw badProfile(path, problems.join('; '), error);
}

/** Reads a bundled profile by its name, or any other by its path. */
export function loadProfile(nameOrPath: string): EngineProfile {
  const path = bundledNames().includes(nameOrPath) ? join(BUNDLED, `${nameOrPath}.json`) : resolve(nameOrPath);
  const data = readChecked(schema, path, nameOrPath);
  const folder = dirname(path);
  const places = { '{node}': process.execPath, '{root}': resolve(PACKAGE_ROOT), '{profile}': folder };
  const fill = (value: string) =>
    value.replace(/\{(?:node|root|profile)\}/g, (name) => places[name as keyof typeof places]);
  const [program, ...args] = data.command;
  const command: EngineProfile['command'] = [fill(program), ...args.map(fill)];
  const options = { ...data.options };
  for (const [name, value] of Object.entries(options)) if (typeof value === 'string') options[name] = fill(value);
  return { ...data, folder, path, budget: budgetOf(data), command, options };
}

/** Undefined if there is none, or if the profile has changed since it was fitted. */
function calibrationOf({ path, budget }: EngineProfile): Calibration | undefined {
  const file = calibrationPath(path);
  const calibration = existsSync(file) ? readChecked(CALIBRATION, file) : undefined;
  return calibration && isDeepStrictEqual(calibration.engine, budget) ? calibration : undefined;
}

/** Scores leave the client with pawn = 100, so the scale is converted with them. */
export function traitsOf(profile: EngineProfile): EngineTraits {
  const { name, scale, pawnValue, quick, middle, deep, searchMoves } = profile;
  const calibration = calibrationOf(profile);
  return { name, scale: (scale * 100) / pawnValue, quick, middle, deep, searchMoves, calibration };
}
