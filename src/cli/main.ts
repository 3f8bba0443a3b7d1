#!/usr/bin/env node
// Each command imports its own code when it runs, so that none loads the libraries of another.

import { setFlagsFromString } from 'node:v8';
import { Command, InvalidArgumentError, Option } from 'commander';
import type { Settings } from '../app/settings.ts';
import { LANGUAGES } from '../locales/index.ts';
import { CLOCKS } from '../play/match/terms.ts';
import { VERSION } from '../shared/package.ts';
import { Refusal } from '../shared/refusal.ts';
import { HANDICAPS } from '../shogi/handicaps.ts';
import { PIECE_STYLES } from '../shogi/notation.ts';
import { interruptibly, refusalLanguage, type SharedOptions, settingsWith, warn } from './terminal.ts';

const INPUT = 'a record in any format, a link, or - for standard input';
const OPPONENTS = 'close (the default), a rank from 15k to 5d, level-1, full or another; a wrong name lists them all';
const STYLES = ['close', 'natural', 'council', 'classic'];

type Job<Options> = (inputs: string[], options: Options, settings: Settings, signal: AbortSignal) => Promise<void>;

/** Runs a command that works through its inputs until it is done or interrupted. */
async function run<Options>(job: Job<Options>, inputs: string[], options: Options & SharedOptions): Promise<void> {
  const settings = await settingsWith(options);
  await interruptibly((signal) => job(inputs, options, settings, signal));
}

async function bot(settings: Settings): Promise<void> {
  // On a machine with memory to spare, V8 lets garbage grow to three times what is live before collecting it.
  setFlagsFromString('--heap-growing-percent=40');
  await (await import('../app/bot.ts')).runBot(settings);
}

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535) throw new InvalidArgumentError('Give a number from 0 to 65535.');
  return Number(text);
}

const program = new Command('kiryoku')
  .description('See where a shogi game was lost, and how well each side played.')
  .version(VERSION)
  .showHelpAfterError('Add --help to see how it is used.');

program
  .command('rate')
  .description('analyse games, and save their pictures, annotated KIF and a page to walk through')
  .argument('<input...>', INPUT)
  .option('--json', 'print one line of JSON for each input')
  .option('--player <name>', "end with this player's mean loss and estimate over all the inputs")
  .option('--out <folder>', 'where to save (default: ./kiryoku-reports, or nowhere with --json)')
  .option('--engine <profile>', 'the name or path of an engine profile')
  .addOption(new Option('--pieces <style>', 'how pieces are drawn').choices(PIECE_STYLES).default('kanji'))
  .action(async (inputs, options) => run((await import('./rate.ts')).rate, inputs, options));

program
  .command('read')
  .description('check a record and print its game, with no analysis')
  .argument('<input>', INPUT)
  .option('--json', 'print one line of JSON')
  .action(async (input, options) => (await import('./read.ts')).read(input, options, await settingsWith(options)));

program
  .command('floodgate')
  .description("tabulate engines' bad-move and good-move rates from the evaluations in their records")
  .argument('<path...>', `a folder of records, ${INPUT}`)
  .option('--json', 'print one line of JSON')
  .option('--bands', 'pool the engines into bands of ratings')
  .action(async (paths, options) => run((await import('./floodgate.ts')).floodgate, paths, options));

program
  .command('calibrate')
  .description("fit the rank estimator to an engine, from games that give their players' ranks")
  .argument('<path...>', 'a record, a folder of records, or a .jsonl file of games')
  .option('--engine <profile>', 'the name or path of an engine profile')
  .option('--replace', "replace the profile's calibration if it has one")
  .action(async (paths, options) => run((await import('./calibrate.ts')).calibrate, paths, options));

program
  .command('play')
  .description('play a match in the terminal')
  .option('--side <side>', 'your side: black (the default), white or random')
  .option('--opponent <name>', OPPONENTS)
  .option('--handicap <name>', `what White gives: ${Object.keys(HANDICAPS).join(', ')}`)
  .option('--clock <name>', `your time: ${Object.keys(CLOCKS).join(', ')}`)
  .option('--book', 'the opponent follows professional openings')
  .option('--out <folder>', "where to save the report's pictures and annotated KIF (default: nowhere)")
  .option('--engine <profile>', 'the name or path of an engine profile')
  .addOption(new Option('--pieces <style>', 'how pieces are written').choices(PIECE_STYLES).default('kanji'))
  .action(async (options) => {
    const settings = await settingsWith(options);
    const { play } = await import('./play.ts');
    await interruptibly((signal) => play(options, settings, signal));
  });

program
  .command('serve')
  .description('serve a page on this machine alone, in which to rate a game or play')
  .option('--port <port>', 'the port (default: KIRYOKU_WEB_PORT, or 8080, or any that is free)', parsePort)
  .option('--out <folder>', 'where to save each report (default: nowhere)')
  .option('--engine <profile>', 'the name or path of an engine profile')
  .action(async (options) => {
    const settings = await settingsWith(options);
    const { serve } = await import('./serve.ts');
    await interruptibly((signal) => serve(options, settings, signal));
  });

program
  .command('engine')
  .description('be a USI engine on standard input and output')
  .addOption(new Option('--style <style>', 'how it plays (default: at full strength)').choices(STYLES))
  .action(async ({ style }) => {
    const styles = style ? await import('./styles.ts') : undefined;
    await (await import('../engine/session.ts')).runEngine((plain) => styles?.inStyle(style, plain) ?? plain);
  });

program
  .command('bot')
  .description('register the commands with Discord and run the bot')
  .action(async () => bot(await settingsWith({})));

program
  .command('start')
  .description('run the bot if DISCORD_TOKEN is set; otherwise rate a sample game')
  .option('--out <folder>', "where to save the sample's pictures (default: ./kiryoku-reports)")
  .action(async (options) => {
    const settings = await settingsWith(options);
    if (settings.token) return bot(settings);
    const { showSample } = await import('./rate.ts');
    await interruptibly((signal) => showSample(options, settings, signal));
  });

program
  .command('worker')
  .description("lend this machine's engines to the queue in Redis")
  .option('--engine <profile>', 'the name or path of an engine profile')
  .action(async (options) => (await import('./worker.ts')).runWorker(await settingsWith(options)));

program
  .command('doctor')
  .description('check the settings, engines, store, Redis, workers and web board, changing nothing')
  .action(async (options) => (await import('./doctor.ts')).doctor(() => settingsWith(options)));

program
  .command('backup')
  .description('save the whole store to a file')
  .argument('<file>', 'where to save it')
  .action(async (file: string, options) => (await import('./backup.ts')).backup(file, await settingsWith(options)));

program
  .command('restore')
  .description('fill the store from a backup; stop the bot first')
  .argument('<file>', 'a file that `kiryoku backup` made')
  .option('--replace', 'delete what the store holds now')
  .action(async (file: string, options) => {
    await (await import('./backup.ts')).restore(file, options, await settingsWith(options));
  });

// The bot answers each member in their own language, and USI has none.
for (const command of program.commands.filter((command) => !['bot', 'engine'].includes(command.name()))) {
  command.addOption(new Option('--lang <language>', 'the language to answer in').choices(LANGUAGES));
}

try {
  await program.parseAsync();
} catch (error) {
  // Anything else is a bug, and its stack trace is wanted.
  if (!(error instanceof Refusal)) throw error;
  warn(error.text[refusalLanguage()]);
  process.exitCode = 1;
}
