import { TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';
import type { Context } from './command.ts';
import { isNotPermitted, isUnanswerable, sendPastFilters } from './discord-errors.ts';
import { missingPermissions } from './permissions.ts';
import { plainTextWithin } from './plain-text.ts';

/** Discord's 2,000 characters, less room for a mention. */
const MAX_ERROR_LENGTH = 1900;

/**
 * The error boundary: runs a handler, and turns whatever it throws into words for the member. It never throws.
 * It gives the outcome: `ok`, `late`, `failed` or a refusal's code.
 */
export async function answer({ reply, language, log }: Context, run: () => Promise<void>): Promise<string> {
  const started = performance.now();
  try {
    await run();
    log.info({ ms: Math.round(performance.now() - started) }, 'answered');
    return 'ok';
  } catch (thrown) {
    if (isUnanswerable(thrown)) {
      log.warn({ error: thrown }, 'too late to answer, or another copy of the bot did');
      return 'late';
    }
    const error = isNotPermitted(thrown) ? missingPermissions() : thrown;
    if (error instanceof Refusal) log.info({ code: error.code }, 'refused');
    else log.error({ error }, 'failed');

    const text = plainTextWithin(
      (error instanceof Refusal ? error.text : TEXT.bot.apology)[language],
      MAX_ERROR_LENGTH,
    );
    await sendPastFilters(
      () => reply.showError(text),
      () => reply.showError(TEXT.bot.errorBlocked[language]),
    ).catch((error) => log.warn({ error }, 'could not tell the member'));
    return error instanceof Refusal ? error.code : 'failed';
  }
}
