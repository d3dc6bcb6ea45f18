import { expect, it } from 'vitest';
import { runStep } from '../../../src-engine/run-step.ts';
import { numberColumn } from '../../../src-engine/table/table.ts';
import { inlineContext } from '../../support/run.ts';

/** How many chains a run of this size would start at once, with eight cores. It is stopped there. */
async function chainsAtOnce(rowCount, variables, freeMemory) {
  const values = new Float64Array(rowCount).map((_, row) => (row % 10 === 0 ? NaN : row % 97));
  const columns = Array.from({ length: variables }, (_, j) => numberColumn(`x${j}`, values));
  const step = {
    module: 'IMPUTE',
    name: 'test',
    text: 'MULTIPLES 8;',
    inputs: [{ name: 'data', table: { rowCount, columns } }],
  };
  const workers = { threads: 8, map: (_task, _plan, _chains, options) => Promise.reject(options) };
  const { mostThreads } = await runStep(step, { ...inlineContext, workers, freeMemory }).catch((stop) => stop);
  return Math.min(8, mostThreads);
}

it('runs fewer chains at once when memory is short', async () => {
  expect(await chainsAtOnce(50_000, 10, 1e9)).toBe(8);
  expect(await chainsAtOnce(50_000, 10, 50e6)).toSatisfy((count) => count >= 1 && count < 8);
});

it('runs few long chains at once, however much memory is free', async () => {
  expect(await chainsAtOnce(1_000_000, 30, Infinity)).toBe(2);
});
