import { expect, test } from 'vitest';
import { joinFields } from '../../../src/bot/report/paste-box.ts';
import { readRecord } from '../../../src/kifu/read.ts';
import { CSA, KIF } from '../../support/records.ts';

/** The record under a comment, long enough that a field fills up `length` characters into the record. */
const padded = (record, mark, length) => `${mark.padEnd(3999 - length, 'x')}\n${record}`;

test.each([
  ['KIF', KIF, '#'],
  ['CSA', CSA, "'"],
])('%s goes on in the next field from where it was cut, or from an earlier line', (_, record, mark) => {
  const { moves, winner } = readRecord(record);
  for (let length = record.search(/ +2 |-3334/); length < record.search(/\nまで|%TORYO/); length++) {
    const text = padded(record, mark, length);
    const lineStart = text.lastIndexOf('\n', 3999) + 1;
    for (const from of [4000, lineStart, text.lastIndexOf('\n', lineStart - 2) + 1]) {
      // Discord trims each field.
      const fields = [text.slice(0, 4000).trim(), text.slice(from).trim()];
      expect(readRecord(joinFields(fields)), `${fields[0].slice(-12)}|${fields[1].slice(0, 12)}`).toMatchObject({
        moves,
        winner,
      });
    }
  }
});

test('short fields are lines of one record', () => {
  expect(joinFields(['P-7f P-3d', 'P-2f'])).toBe('P-7f P-3d\nP-2f');
});
