import { Refusal } from '../refusal.ts';
import type { Settings } from '../settings.ts';

/** Runs the bot until SIGINT or SIGTERM. */
export async function runBot(settings: Settings): Promise<void> {
  if (!settings.token) {
    throw new Refusal('no-token', {
      en: 'DISCORD_TOKEN is not set. Copy the token from the Bot page at https://discord.com/developers/applications into .env as DISCORD_TOKEN=…',
      ja: 'DISCORD_TOKEN が未設定です。https://discord.com/developers/applications の Bot ページでトークンをコピーし、.env に DISCORD_TOKEN=… と書いてください。',
    });
  }
  throw new Error('The Discord client is not wired in yet');
}
