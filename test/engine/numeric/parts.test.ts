import { expect, it } from 'vitest';
import { withScratch } from '../../../src-engine/numeric/kernel.ts';
import { denseMatrix } from '../../../src-engine/numeric/matrix.ts';
import { transposeMultiply } from '../../../src-engine/numeric/products.ts';
import { ones } from '../../../src-engine/numeric/vectors.ts';

it('finishes every part before it reports one that failed, and then works as before', () =>
  withScratch(() => {
    const rowCount = 3 * 4096;
    const x = denseMatrix(rowCount, [ones(rowCount)]);
    const beyondMemory = { ...x, values: { byteOffset: 2 ** 31 } };
    expect(() => transposeMultiply(beyondMemory, ones(rowCount))).toThrow("kernel's transposeMultiply failed");
    expect([...transposeMultiply(x, ones(rowCount))]).toEqual([rowCount]);
  }));
