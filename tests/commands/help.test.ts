import { expect, test } from 'vitest';
import { HELP } from '../../src/commands/help.ts';

test.each(Object.entries(HELP))('the help fits one message in %s', (_, page) => {
  expect(page.length).toBeLessThanOrEqual(2000);
});
