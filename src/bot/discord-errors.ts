import { RESTJSONErrorCodes as Code, DiscordAPIError } from 'discord.js';

const hasCode =
  (...codes: number[]) =>
  (error: unknown): boolean =>
    error instanceof DiscordAPIError && codes.includes(Number(error.code));

/** The interaction came too late, or another copy of the bot took it. */
export const isUnanswerable = hasCode(Code.UnknownInteraction, Code.InteractionHasAlreadyBeenAcknowledged);

/** With only one bot running, this means that discord.js retried after a 5xx although its first try had worked. */
export const isAlreadyAcknowledged = hasCode(Code.InteractionHasAlreadyBeenAcknowledged);

/** The token has expired or the message cannot be edited, but a new message in the channel may do. */
export const needsNewMessage = hasCode(
  Code.InvalidWebhookToken,
  Code.UnknownWebhook,
  Code.UnknownMessage,
  Code.InvalidActionOnArchivedThread,
  Code.MaximumNumberOfEditsToMessagesOlderThanOneHourReached,
);

export const isNotPermitted = hasCode(Code.MissingAccess, Code.MissingPermissions);

export const cannotQuote = hasCode(Code.CannotReplyWithoutPermissionToReadMessageHistory);

const isBlocked = hasCode(Code.MessageWasBlockedByAutomaticModeration, Code.MessageBlockedByHarmfulLinksFilter);

/** Tries again without what members wrote, if AutoMod or Discord's link filter stops a message. */
export async function sendPastFilters(send: () => Promise<void>, sendWithoutUserText: () => Promise<void>) {
  try {
    await send();
  } catch (error) {
    if (!isBlocked(error)) throw error;
    await sendWithoutUserText();
  }
}
