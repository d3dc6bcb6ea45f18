// What models with a linear predictor share.
import { Cholesky } from '../numeric/cholesky.ts';
import { crossProduct } from '../numeric/cross-products.ts';
import { withScratch } from '../numeric/kernel.ts';
import { columnReach, readRow, type Matrix } from '../numeric/matrix.ts';
import { once } from '../numeric/once.ts';
import { transposeMultiply } from '../numeric/products.ts';

/** Row scores that are each equation's residual times the row of X. `spare` more parameters follow, left as zeros. */
export function residualScores(x: Matrix, residuals: Float64Array, equations = 1, spare = 0): Float64Array {
  const { rowCount, columnCount } = x;
  const size = equations * columnCount + spare;
  const scores = new Float64Array(rowCount * size);
  const row = new Float64Array(columnCount);
  for (let i = 0; i < rowCount; i++) {
    readRow(x, i, row);
    for (let k = 0; k < equations; k++) {
      const residual = residuals[k * rowCount + i];
      for (let j = 0; j < columnCount; j++) scores[i * size + k * columnCount + j] = residual * row[j];
    }
  }
  return scores;
}

/** The weighted least squares coefficients of y on X, as a starting point. */
export function leastSquares(x: Matrix, y: Float64Array, weights: Float64Array): Float64Array {
  const weighted = y.map((value, i) => value * weights[i]);
  return new Cholesky(crossProduct(x, weights)).solve(transposeMultiply(x, weighted));
}

/** A likelihood's `reach` for `equations` sets of coefficients, then `spare` parameters that move nothing. */
export function reachOf(x: Matrix, equations = 1, spare = 0): () => Float64Array {
  return once(() => {
    const [columns, reach] = [columnReach(x), new Float64Array(equations * x.columnCount + spare)];
    for (let k = 0; k < equations; k++) reach.set(columns, k * x.columnCount);
    return reach;
  });
}

/** An objective whose `update` leaves each row's derivatives in `work`, from which the other two are summed. */
export function objectiveIn<Work extends { update: (estimate: Float64Array) => number }>(
  work: Work,
  gradientOf: (work: Work) => Float64Array,
  informationOf: (work: Work) => Float64Array,
) {
  return {
    evaluate: (estimate: Float64Array) => ({ value: work.update(estimate), gradient: gradientOf(work) }),
    information: () => withScratch(() => informationOf(work)),
  };
}
