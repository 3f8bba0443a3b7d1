import { setFlagsFromString } from 'node:v8';
import type { Command } from 'commander';
import type { Settings } from '../../settings.ts';
import { interruptibly } from '../terminal.ts';
import { languageOption, settingsWith } from './shared.ts';

async function bot(settings: Settings): Promise<void> {
  // On a machine with memory to spare, V8 lets garbage grow to three times what is live before collecting it.
  setFlagsFromString('--heap-growing-percent=40');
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

  program
    .command('worker')
    .description("lend this machine's engines to the queue in Redis")
    .option('--engine <profile>', 'the name or path of an engine profile')
    .addOption(languageOption())
    .action(async (options) => (await import('../worker.ts')).runWorker(await settingsWith(options)));

  program
    .command('doctor')
    .description('check the settings, engines, store, Redis and workers, changing nothing')
    .addOption(languageOption())
    .action(async (options) => (await import('../doctor.ts')).doctor(() => settingsWith(options)));

  program
    .command('backup')
    .description('save the whole store to a file')
    .argument('<file>', 'where to save it')
    .addOption(languageOption())
    .action(async (file: string, options) => (await import('../backup.ts')).backup(file, await settingsWith(options)));

  program
    .command('restore')
    .description('fill the store from a backup; stop the bot first')
    .argument('<file>', 'a file that `kiryoku backup` made')
    .option('--replace', 'delete what the store holds now')
    .addOption(languageOption())
    .action(async (file: string, options) => {
      await (await import('../backup.ts')).restore(file, options, await settingsWith(options));
    });
}
