import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ascendingOrder } from '../../../src-engine/numeric/ordering.ts';

it('orders any numbers as a stable sort does', () => {
  const number = fc.oneof(fc.double({ noNaN: true }), fc.integer({ min: -3, max: 3 })).map((value) => value + 0);
  const property = fc.property(fc.array(number, { maxLength: 300, size: 'max' }), (values) => {
    const expected = [...values.keys()].sort((a, b) => Number(values[a] > values[b]) - Number(values[a] < values[b]));
    expect([...ascendingOrder(Float64Array.of(7, ...values).subarray(1))]).toEqual(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
