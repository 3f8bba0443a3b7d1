#!/usr/bin/env node
// Each command imports its own code when it runs, so that none pays for the libraries of another.
import { Command, Option } from 'commander';
import { LANGUAGES, type Language, languageOf } from '../language.ts';
import { VERSION } from '../package.ts';
import { Refusal } from '../refusal.ts';
import { PIECE_STYLES } from '../report/view.ts';
import type { Settings } from '../settings.ts';
import { interruptibly, warn } from './terminal.ts';

const INPUT = 'a record in any format, a link, or - for standard input';

/** The language of a refusal. Until the settings have been read, it is the system's. */
let language = languageOf(process.env.LC_ALL || process.env.LC_MESSAGES || process.env.LANG);

async function settingsWith({ lang, engine }: { lang?: Language; engine?: string }): Promise<Settings> {
  language = lang ?? language;
  const settings = (await import('../settings.ts')).loadSettings();
  language = lang ?? settings.language;
  return { ...settings, language, engine: engine ?? settings.engine };
}

async function bot(settings: Settings): Promise<void> {
  await (await import('./bot.ts')).runBot(settings);
}

const languageOption = () => new Option('--lang <language>', 'the language to answer in').choices(LANGUAGES);

const program = new Command('kiryoku')
  .description('See where a shogi game was lost, and how well each side played.')
  .version(VERSION)
  .showHelpAfterError('Add --help to see how it is used.');

program
  .command('rate')
  .description('analyse games, and save their pictures and annotated KIF')
  .argument('<input...>', INPUT)
  .option('--json', 'print one line of JSON for each input')
  .option('--player <name>', "end with this player's mean loss over all the inputs")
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
  .command('engine')
  .description('be a USI engine on standard input and output')
  .addOption(new Option('--style <style>', 'how it plays (default: at full strength)').choices(['close', 'natural']))
  .action(async ({ style }) => (await import('./engine.ts')).runEngine(style));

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
    const { showSample } = await import('./sample.ts');
    await interruptibly((signal) => showSample(options, settings, signal));
  });

try {
  await program.parseAsync();
} catch (error) {
  // Anything else is a bug, and its stack trace is wanted.
  if (!(error instanceof Refusal)) throw error;
  warn(error.text[language]);
  process.exitCode = 1;
}
