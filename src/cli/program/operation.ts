import type { Command } from 'commander';
import type { Settings } from '../../settings.ts';
import { interruptibly } from '../terminal.ts';
import { languageOption, settingsWith } from './shared.ts';

async function bot(settings: Settings): Promise<void> {
  await (await import('../bot.ts')).runBot(settings);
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
      const { showSample } = await import('../sample.ts');
      await interruptibly((signal) => showSample(options, settings, signal));
    });
}
