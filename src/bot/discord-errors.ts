import { RESTJSONErrorCodes as Code, DiscordAPIError, type RateLimitData, RateLimitError } from 'discord.js';

const hasCode =
  (...codes: number[]) =>
  (error: unknown): boolean =>
    error instanceof DiscordAPIError && codes.includes(Number(error.code));

/** The interaction came too late, or another copy of the bot took it. */
export const isUnanswerable = hasCode(Code.UnknownInteraction, Code.InteractionHasAlreadyBeenAcknowledged);

/** With only one bot running, this means that discord.js retried after a 5xx although its first try had worked. */
export const isAlreadyAcknowledged = hasCode(Code.InteractionHasAlreadyBeenAcknowledged);

const MAX_EDIT_WAIT_MS = 10_000;

/**
 * Error 30046, too many edits of messages over an hour old, comes as a 429. discord.js never shows its code, and would
 * wait however long it is told to. For a limit that this accepts, it throws a RateLimitError instead.
 */
export const isLongEditLimit = ({ method, sublimitTimeout }: RateLimitData): boolean =>
  method === 'PATCH' && sublimitTimeout > MAX_EDIT_WAIT_MS;

const cannotEdit = hasCode(
  Code.InvalidWebhookToken,
  Code.UnknownWebhook,
  Code.UnknownMessage,
  Code.InvalidActionOnArchivedThread,
  Code.MaximumNumberOfEditsToMessagesOlderThanOneHourReached,
);

/** The token has expired or the message cannot be edited, but a new message in the channel may do. */
export const needsNewMessage = (error: unknown): boolean => cannotEdit(error) || error instanceof RateLimitError;

export const isHidden = hasCode(Code.MissingAccess);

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
