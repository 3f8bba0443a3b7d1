import { ButtonStyle, bold } from 'discord.js';
import type { Language } from '../../language.ts';
import { TEXT } from '../../language.ts';
import { describeTest, nextTerms, type RatingTest } from '../../play/rating-test.ts';
import type { PieceStyle } from '../../report/view.ts';
import { buttonRow } from '../components.ts';
import { plainText } from '../plain-text.ts';
import type { Draft } from '../reply.ts';
import { testId } from './ids.ts';

interface Reader {
  memberId: string;
  language: Language;
  pieces: PieceStyle;
}

export function testText(test: RatingTest, language: Language): string {
  const [heading, ...lines] = describeTest(test, language);
  return [bold(heading), ...lines.map(plainText)].join('\n');
}

/** How a test stands, with a button for its next game or for another test. */
export function testMessage(test: RatingTest, { memberId, language, pieces }: Reader): Draft {
  const played = test.games.length;
  const label = nextTerms(test) ? TEXT.test.playGame(played + 1) : TEXT.test.takeAgain;
  const next = { label: label[language], id: testId(memberId, played, pieces), style: ButtonStyle.Primary } as const;
  return { content: testText(test, language), components: [buttonRow([next])] };
}
