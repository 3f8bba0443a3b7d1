import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { execaNode } from 'execa';
import { PACKAGE_ROOT } from '../../src/shared/package.ts';
import { withProgress } from '../support/command.ts';

export const CACHE = join(PACKAGE_ROOT, '.cache');

/** A kill at any moment leaves either the old file or the new one. */
export function writeAtomically(path: string, data: Uint8Array | string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.part`, data);
  renameSync(`${path}.part`, path);
}

/** Compiles a module of tools/training/assembly, and returns the path of its WebAssembly. */
export async function compileTrainer(name: string, folder = CACHE): Promise<string> {
  const output = join(folder, `${name}-trainer.wasm`);
  await execaNode('scripts/compile-wasm.mjs', [`tools/training/assembly/${name}.ts`, output, '--use', 'TRAINING=1'], {
    cwd: PACKAGE_ROOT,
    nodeOptions: [],
    stderr: 'inherit',
    timeout: 600_000,
  });
  return output;
}

export interface Trainer {
  readonly round: number;
  /** Returns a few words on how it went. */
  trainRound(): string;
  model(): Uint8Array;
  checkpoint(): Buffer;
  resume(checkpoint: Buffer): void;
}

export interface Run {
  rounds: number;
  out: string;
  checkpoint: string;
}

/** Trains from the checkpoint if there is one, and saves after each round. */
export async function train(title: string, trainer: Trainer, { rounds, out, checkpoint }: Run): Promise<void> {
  if (existsSync(checkpoint)) trainer.resume(readFileSync(checkpoint));
  await withProgress(title, rounds - trainer.round, async (step) => {
    while (trainer.round < rounds) {
      step(trainer.trainRound());
      writeAtomically(checkpoint, trainer.checkpoint());
      // The bar is drawn by a timer.
      await new Promise(setImmediate);
    }
  });
  writeAtomically(out, trainer.model());
}
