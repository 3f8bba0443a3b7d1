#!/usr/bin/env node
// Each command imports its own code when it runs, so that none pays for the libraries of another.
import { Command } from 'commander';
import { VERSION } from '../package.ts';
import { Refusal } from '../refusal.ts';
import { addOperationCommands } from './program/operation.ts';
import { addPlayCommands } from './program/play.ts';
import { addReportCommands } from './program/reports.ts';
import { refusalLanguage } from './program/shared.ts';
import { warn } from './terminal.ts';

const program = new Command('kiryoku')
  .description('See where a shogi game was lost, and how well each side played.')
  .version(VERSION)
  .showHelpAfterError('Add --help to see how it is used.');

addReportCommands(program);
addPlayCommands(program);
addOperationCommands(program);

try {
  await program.parseAsync();
} catch (error) {
  // Anything else is a bug, and its stack trace is wanted.
  if (!(error instanceof Refusal)) throw error;
  warn(error.text[refusalLanguage()]);
  process.exitCode = 1;
}
