import fc from 'fast-check';
import { expect, test } from 'vitest';
import { numberText } from '../../src-renderer/data/cell-text.ts';
import { missingCodesText, parseMissingCodes } from '../../src-renderer/data/missing-codes.ts';
import { share } from '../../src-renderer/state/words.ts';

test('missing codes are read as they are shown', () => {
  const codes = {
    codes: [-9, 0.5, '.D'],
    ranges: [
      { low: -3, high: -1 },
      { low: 900, high: null },
      { low: null, high: -100 },
    ],
  };
  expect(parseMissingCodes(missingCodesText(codes), 'number')).toEqual(codes);
  expect(parseMissingCodes('99-97', 'number')).toEqual({ codes: [], ranges: [{ low: 97, high: 99 }] });
  expect(parseMissingCodes('no answer, 9', 'text')).toEqual({ codes: ['no answer', '9'], ranges: [] });
});

test('a text code that holds a comma stays one code, so that its parts do not turn missing', () => {
  expect(parseMissingCodes('refused, "No, never asked"', 'text').codes).toEqual(['refused', 'No, never asked']);
  const code = fc.string({ unit: fc.constantFrom(...'a ,;"'), minLength: 1, maxLength: 5 });
  const comesBack = (codes) =>
    void expect(parseMissingCodes(missingCodesText({ codes, ranges: [] }), 'text').codes).toEqual(codes);
  fc.assert(fc.property(fc.array(code, { maxLength: 3 }), comesBack), { seed: 8, numRuns: 500 });
});

test('two codes with only a blank between them are not taken for a range', () => {
  expect(parseMissingCodes('-9 -8', 'number')).toContain('Put commas between them');
});

test('a comma that may mark thousands is not taken to part two codes', () => {
  expect(parseMissingCodes('-1, 9,999', 'number')).toContain('Write 9999 for one, or 9, 999 for two');
  expect(parseMissingCodes('8,9,97, 997,998', 'number').codes).toEqual([8, 9, 97, 997, 998]);
});

test.each([
  [3, 0, '3'],
  [3, 2, '3.00'],
  [3.14159, 1, '3.1'],
  [3.4, 0, '3.40'],
  [0.00123, 1, '0.00123'],
  [-2e-7, 3, '-2.00e-7'],
])('%d in a column of %d decimals is shown as %s', (value, decimals, text) => {
  expect(numberText(value, decimals)).toBe(text);
});

test('a share is never rounded to none or to all', () => {
  expect([0, 1, 250_000, 999_999, 1e6].map((part) => share(part, 1e6))).toEqual([
    '0%',
    '<0.1%',
    '25.0%',
    '>99.9%',
    '100%',
  ]);
});
