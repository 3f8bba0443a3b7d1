import { type Command, Option } from 'commander';
import { CLOCKS } from '../../play/clock.ts';
import { HANDICAPS } from '../../play/handicaps.ts';
import { PIECE_STYLES } from '../../report/view.ts';
import { runEngine, STYLE_NAMES } from '../engine.ts';
import { interruptibly } from '../terminal.ts';
import { languageOption, settingsWith } from './shared.ts';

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
      const { play } = await import('../play.ts');
      await interruptibly((signal) => play(options, settings, signal));
    });

  program
    .command('engine')
    .description('be a USI engine on standard input and output')
    .addOption(new Option('--style <style>', 'how it plays (default: at full strength)').choices(STYLE_NAMES))
    .action(({ style }) => runEngine(style));
}
