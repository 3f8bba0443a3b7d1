import { type Command, Option } from 'commander';
import { runEngine, STYLE_NAMES } from '../engine.ts';

export function addPlayCommands(program: Command): void {
  program
    .command('engine')
    .description('be a USI engine on standard input and output')
    .addOption(new Option('--style <style>', 'how it plays (default: at full strength)').choices(STYLE_NAMES))
    .action(({ style }) => runEngine(style));
}
