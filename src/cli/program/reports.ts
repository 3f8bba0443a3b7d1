import { type Command, Option } from 'commander';
import { PIECE_STYLES } from '../../report/view.ts';
import { interruptibly } from '../terminal.ts';
import { languageOption, settingsWith } from './shared.ts';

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
      const { rate } = await import('../rate.ts');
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
      await (await import('../read.ts')).read(input, options, settings);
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
      const { floodgate } = await import('../floodgate.ts');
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
      const { calibrate } = await import('../calibrate.ts');
      await interruptibly((signal) => calibrate(paths, options, settings, signal));
    });
}
