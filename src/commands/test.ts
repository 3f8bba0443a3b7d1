import { ApplicationCommandOptionType } from 'discord.js';
import { type Command, type Context, choicesOf, described, named } from '../bot/command.ts';
import { ownParts, parsePieces } from '../bot/match/controls.ts';
import { testMessage, testText } from '../bot/match/message.ts';
import { acceptRequest, startMatch } from '../bot/match/start.ts';
import { TEXT } from '../locales/index.ts';
import { choose } from '../play/match/terms.ts';
import { reportsOwed } from '../play/match/turns.ts';
import { countsForTest, NEW_TEST, nextTerms, type RatingTest, TEST_CLOCKS } from '../play/rating-test.ts';
import { Refusal } from '../shared/refusal.ts';

const movedOn = () => new Refusal('test-moved-on', TEXT.test.movedOn);

/** Refuses while a finished test game still waits for its report, which will change the test. */
function updateTest({ store, matches, memberId }: Context, change: (test: RatingTest) => RatingTest) {
  const finished = matches.matchesOf(memberId).filter((match) => match.testGame && countsForTest(match));
  return store.tests.update(memberId, (test = NEW_TEST) => {
    if (finished.some(({ id }) => test.games.every(({ matchId }) => matchId !== id))) throw reportsOwed();
    return change(test);
  });
}

export const test: Command = {
  name: 'test',
  definitions: [
    {
      name: 'test',
      ...described(TEXT.test.description),
      options: [
        {
          type: ApplicationCommandOptionType.String,
          ...named(TEXT.play.options.clock),
          ...described(TEXT.test.clockHelp),
          choices: choicesOf(TEST_CLOCKS),
        },
      ],
    },
  ],

  async slash(interaction, context) {
    const { language, reply } = context;
    const asked = interaction.options.getString('clock');
    const clock = asked === null ? undefined : choose('clock', asked, TEST_CLOCKS);
    if (!(await acceptRequest(interaction, context))) return;
    const test = await updateTest(context, (test) => ({ ...test, clock: clock ?? test.clock }));
    const terms = nextTerms(test);
    if (!terms) return reply.show(testMessage(test, context));
    const note = test.games.length > 0 ? testText(test, language) : TEXT.test.introduction[language];
    await startMatch(interaction, { terms, note, pieces: context.pieces, testGame: test.games.length + 1 }, context);
  },

  async button(interaction, context) {
    const [played, pieces] = ownParts(interaction.customId, context.memberId);
    if (!(await acceptRequest(interaction, context))) return;
    const test = await updateTest(context, (test) => {
      if (test.games.length !== Number(played)) throw movedOn();
      return nextTerms(test) ? test : { ...test, games: [] };
    });
    const terms = nextTerms(test);
    if (!terms) throw movedOn();
    await startMatch(interaction, { terms, pieces: parsePieces(pieces), testGame: test.games.length + 1 }, context);
  },
};
