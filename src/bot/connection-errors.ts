import { DiscordAPIError, DiscordjsErrorCodes, GatewayCloseCodes } from 'discord.js';
import { TEXT } from '../language.ts';
import { Refusal } from '../refusal.ts';

export const noToken = () => new Refusal('no-token', TEXT.connection.noToken);

const wrongToken = () => new Refusal('wrong-token', TEXT.connection.wrongToken);

/** For a close code after which discord.js does not reconnect. */
export function explainDisconnection(code: number): Refusal {
  if (code === GatewayCloseCodes.AuthenticationFailed) return wrongToken();
  if (code === GatewayCloseCodes.DisallowedIntents) {
    return new Refusal('missing-intent', TEXT.connection.missingIntent);
  }
  return new Refusal('disconnected', TEXT.connection.disconnected(code, GatewayCloseCodes[code]));
}

export function explainStartFailure(error: unknown, apiUrl: string): Refusal {
  if (error instanceof Refusal) return error;
  const isUnauthorised = error instanceof DiscordAPIError && error.status === 401;
  const code = error instanceof Error && 'code' in error ? error.code : undefined;
  if (isUnauthorised || code === DiscordjsErrorCodes.TokenInvalid) return wrongToken();
  const why = (error instanceof Error && error.message) || code;
  const text = TEXT.connection.unreachable(apiUrl, why);
  return new Refusal('discord-unreachable', text, { cause: error });
}
