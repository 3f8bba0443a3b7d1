import { join } from 'node:path';
import type { Localized } from '../language.ts';
import { PACKAGE_ROOT } from '../package.ts';
import type { Settings } from '../settings.ts';
import { rate } from './rate.ts';
import { print } from './terminal.ts';

const SAMPLE = join(PACKAGE_ROOT, 'samples', 'fourth-file-rook.kif');

const INTRODUCTION: Localized = {
  en: 'DISCORD_TOKEN is not set, so here is the report of a sample game.',
  ja: 'DISCORD_TOKEN が未設定のため、サンプルの棋譜を解析します。',
};

const NEXT_STEPS: Localized<string[]> = {
  en: [
    'To connect Discord:',
    '  1. Create an application at https://discord.com/developers/applications',
    '  2. On its Bot page, press Reset Token and copy the token.',
    '  3. In this folder, make a file named .env with the line DISCORD_TOKEN=your-token',
    '  4. Run this command again. It prints the link that invites the bot to your server.',
    '',
    'To rate a game of your own here: npx kiryoku rate FILE-OR-LINK',
  ],
  ja: [
    'Discord につなぐには：',
    '  1. https://discord.com/developers/applications でアプリケーションを作成します。',
    '  2. Bot ページで「トークンをリセット」を押し、トークンをコピーします。',
    '  3. このフォルダーに .env というファイルを作り、DISCORD_TOKEN=トークン と書きます。',
    '  4. 同じコマンドをもう一度実行すると、サーバーへの招待リンクが表示されます。',
    '',
    '自分の棋譜をここで解析するには：npx kiryoku rate ファイルまたはリンク',
  ],
};

/** What `npm start` does before there is a token. */
export async function showSample({ out }: { out?: string }, settings: Settings, signal: AbortSignal): Promise<void> {
  print(INTRODUCTION[settings.language], '');
  await rate([SAMPLE], { pieces: 'kanji', out }, settings, signal);
  print('', ...NEXT_STEPS[settings.language]);
}
