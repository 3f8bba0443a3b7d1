#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
// Each command imports its own code when it runs, so that none pays for the libraries of another.
import { Command, Option } from 'commander';
import type { Settings } from '../app/settings.ts';
import { CLOCKS } from '../play/match/terms.ts';
import { VERSION } from '../shared/package.ts';
import { Refusal } from '../shared/refusal.ts';
import { HANDICAPS } from '../shogi/handicaps.ts';
import { PIECE_STYLES } from '../shogi/notation.ts';
import { runEngine, STYLE_NAMES } from './engine.ts';
import { interruptibly, languageOption, refusalLanguage, settingsWith, warn } from './terminal.ts';

const INPUT = 'a record in any format, a link, or - for standard input';

export function addReportCommands(program: Command): void {
  program
    .command('rate')
    .description('analyse games, and save their pictures and annotated KIF')
    .argument('<input...>', INPUT)
    .option('--json', 'print one line of JSON for each input')
    .option('--player <name>', "end with this player's mean loss and estimate over all the inputs")
    .option('--out <folder>', 'where to save (default: ./kiryoku-reports, or nowhere with --json)')
    .option('--engine <profile>', 'the name or path of an engine profile')
    .addOption(new Option('--pieces <style>', 'how pieces are drawn').choices(PIECE_STYLES).default('kanji'))
    .addOption(languageOption())
    .action(async (inputs: string[], options) => {
      const settings = await settingsWith(options);
      const { rate } = await import('./rate.ts');
      await interruptibly((signal) => rate(inputs, options, settings, signal));
    });

  program
    .command('read')
    .description('check a record and print its game, with no analysis')
    .argument('<input>', INPUT)
    .option('--json', 'print one line of JSON')
    .addOption(languageOption())
    .action(async (input: string, options) => {
      const settings = await settingsWith(options);
      await (await import('./read.ts')).read(input, options, settings);
    });

  program
    .command('floodgate')
    .description("tabulate engines' bad-move and good-move rates from the evaluations in their records")
    .argument('<path...>', `a folder of records, ${INPUT}`)
    .option('--json', 'print one line of JSON')
    .option('--bands', 'pool the engines into bands of ratings')
    .addOption(languageOption())
    .action(async (paths: string[], options) => {
      const settings = await settingsWith(options);
      const { floodgate } = await import('./floodgate.ts');
      await interruptibly((signal) => floodgate(paths, options, settings, signal));
    });

  program
    .command('calibrate')
    .description("fit the rank estimator to an engine, from games that give their players' ranks")
    .argument('<path...>', 'a record, a folder of records, or a .jsonl file of games')
    .option('--engine <profile>', 'the name or path of an engine profile')
    .option('--replace', "replace the profile's calibration if it has one")
    .addOption(languageOption())
    .action(async (paths: string[], options) => {
      const settings = await settingsWith(options);
      const { calibrate } = await import('./calibrate.ts');
      await interruptibly((signal) => calibrate(paths, options, settings, signal));
    });
}

export function addPlayCommands(program: Command): void {
  program
    .command('play')
    .description('play a match in the terminal')
    .option('--side <side>', 'your side: black (the default), white or random')
    .option(
      '--opponent <name>',
      'close (the default), level-1, full, council, classic or another; a wrong name lists them all',
    )
    .option('--handicap <name>', `what White gives: ${Object.keys(HANDICAPS).join(', ')}`)
    .option('--clock <name>', `your time: ${Object.keys(CLOCKS).join(', ')}`)
    .option('--book', 'the opponent follows professional openings')
    .option('--out <folder>', "where to save the report's pictures and annotated KIF (default: nowhere)")
    .option('--engine <profile>', 'the name or path of an engine profile')
    .addOption(new Option('--pieces <style>', 'how pieces are written').choices(PIECE_STYLES).default('kanji'))
    .addOption(languageOption())
    .action(async (options) => {
      const settings = await settingsWith(options);
      const { play } = await import('./play.ts');
      await interruptibly((signal) => play(options, settings, signal));
    });

  program
    .command('engine')
    .description('be a USI engine on standard input and output')
    .addOption(new Option('--style <style>', 'how it plays (default: at full strength)').choices(STYLE_NAMES))
    .action(({ style }) => runEngine(style));
}

async function bot(settings: Settings): Promise<void> {
  // On a machine with memory to spare, V8 lets garbage grow to three times what is live before collecting it.
  setFlagsFromString('--heap-growing-percent=40');
  await (await import('../app/bot.ts')).runBot(settings);
}

export function addOperationCommands(program: Command): void {
  program
    .command('bot')
    .description('register the commands with Discord and run the bot')
    .action(async () => bot(await settingsWith({})));

  program
    .command('start')
    .description('run the bot if DISCORD_TOKEN is set; otherwise rate a sample game')
    .option('--out <folder>', "where to save the sample's pictures (default: ./kiryoku-reports)")
    .addOption(languageOption())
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
    .addOption(languageOption())
    .action(async (options) => (await import('./worker.ts')).runWorker(await settingsWith(options)));

  program
    .command('doctor')
    .description('check the settings, engines, store, Redis and workers, changing nothing')
    .addOption(languageOption())
    .action(async (options) => (await import('./doctor.ts')).doctor(() => settingsWith(options)));

  program
    .command('backup')
    .description('save the whole store to a file')
    .argument('<file>', 'where to save it')
    .addOption(languageOption())
    .action(async (file: string, options) => (await import('./backup.ts')).backup(file, await settingsWith(options)));

  program
    .command('restore')
    .description('fill the store from a backup; stop the bot first')
    .argument('<file>', 'a file that `kiryoku backup` made')
    .option('--replace', 'delete what the store holds now')
    .addOption(languageOption())
    .action(async (file: string, options) => {
      await (await import('./backup.ts')).restore(file, options, await settingsWith(options));
    });
}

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
