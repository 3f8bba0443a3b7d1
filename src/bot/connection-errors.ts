import { DiscordAPIError, DiscordjsErrorCodes, GatewayCloseCodes } from 'discord.js';
import { Refusal } from '../refusal.ts';

const PORTAL = 'https://discord.com/developers/applications';

export const noToken = () =>
  new Refusal('no-token', {
    en: `DISCORD_TOKEN is not set. Open your application at ${PORTAL}, choose Bot, then Reset Token, and put the token in .env as DISCORD_TOKEN=…`,
    ja: `DISCORD_TOKEN が未設定です。${PORTAL} でアプリを開き、Bot → Reset Token で得たトークンを .env に DISCORD_TOKEN=… と書いてください。`,
  });

const wrongToken = () =>
  new Refusal('wrong-token', {
    en: `Discord refused the token. Open your application at ${PORTAL}, choose Bot, then Reset Token, and set DISCORD_TOKEN to the new one.`,
    ja: `Discord にトークンを拒否されました。${PORTAL} でアプリを開き、Bot → Reset Token で得た新しいトークンを DISCORD_TOKEN に設定してください。`,
  });

/** For a close code after which discord.js does not reconnect. */
export function explainDisconnection(code: number): Refusal {
  if (code === GatewayCloseCodes.AuthenticationFailed) return wrongToken();
  if (code === GatewayCloseCodes.DisallowedIntents) {
    return new Refusal('missing-intent', {
      en: `Discord refused an intent. Turn on Message Content Intent on your application's Bot page at ${PORTAL}, or set KIRYOKU_MESSAGE_CONTENT=false.`,
      ja: `Discord にインテントを拒否されました。${PORTAL} の Bot ページで Message Content Intent を有効にするか、KIRYOKU_MESSAGE_CONTENT=false にしてください。`,
    });
  }
  return new Refusal('disconnected', {
    en: `Discord closed the connection (${code} ${GatewayCloseCodes[code]}). Start the bot again, and update Kiryoku if this recurs.`,
    ja: `Discord に接続を切られました（${code} ${GatewayCloseCodes[code]}）。ボットを再起動し、繰り返す場合は Kiryoku を更新してください。`,
  });
}

export function explainStartFailure(error: unknown, apiUrl: string): Refusal {
  if (error instanceof Refusal) return error;
  const isUnauthorised = error instanceof DiscordAPIError && error.status === 401;
  const code = error instanceof Error && 'code' in error ? error.code : undefined;
  if (isUnauthorised || code === DiscordjsErrorCodes.TokenInvalid) return wrongToken();
  const why = (error instanceof Error && error.message) || code;
  const text = {
    en: `The bot could not start at ${apiUrl} (${why}). Check this machine's network, DISCORD_API_URL and https://discordstatus.com, then try again.`,
    ja: `${apiUrl} でボットを起動できませんでした（${why}）。ネットワーク、DISCORD_API_URL、https://discordstatus.com を確認して、もう一度お試しください。`,
  };
  return new Refusal('discord-unreachable', text, { cause: error });
}
