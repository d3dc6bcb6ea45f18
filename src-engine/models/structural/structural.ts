// Covariance structures by maximum likelihood on the weighted covariance matrix (Jöreskog, 1970), with scores from
// each row's cross-products (Muthén and Satorra, 1995).
import type { Cholesky } from '../../numeric/cholesky.ts';
import { crossProduct } from '../../numeric/cross-products.ts';
import { readRow, type Matrix } from '../../numeric/matrix.ts';
import { transposeMultiply } from '../../numeric/products.ts';
import { dot, plusScaled, sum } from '../../numeric/vectors.ts';
import { maximiseWithin, type Limits } from '../bounded.ts';
import type { Model } from '../model.ts';
import type { Objective } from '../newton.ts';
import { impliedBy, informationOf, type Diagram, type Direction } from './diagram.ts';

export interface Structural {
  diagram: Diagram;
  start: Float64Array;
  limits: Limits;
  /** The covariances of n rows are divided by n less this. */
  lostRows: 0 | 1;
}

/** `x` should be about centred, or its means take the digits. `count` is the weight that the likelihood has. */
export function weightedMoments(x: Matrix, weights: Float64Array, lostRows: number) {
  const [total, size] = [sum(weights), x.columnCount];
  const count = total * (1 - lostRows / weights.filter((weight) => weight !== 0).length);
  const means = transposeMultiply(x, weights).map((value) => value / total);
  const covariances = crossProduct(x, weights).map(
    (value, at) => (value - total * means[at % size] * means[Math.floor(at / size)]) / count,
  );
  return { means, covariances, count, total };
}

/** The rows of L⁻¹ S L⁻¹'. */
function whitened(covariances: Float64Array, factor: Cholesky): Float64Array[] {
  const { size } = factor;
  const half = Array.from({ length: size }, (_, j) => factor.solveLower(covariances.subarray(j * size)));
  return half.map((_, j) => factor.solveLower(half.map((column) => column[j])));
}

export function structuralModel(x: Matrix, { diagram, start, limits, lostRows }: Structural): Model {
  const size = start.length;

  function objectiveOf(weights: Float64Array): Objective {
    const { covariances, count } = weightedMoments(x, weights, lostRows);
    let directions: Direction[] = [];
    return {
      evaluate(estimate) {
        const [implied, gradient] = [impliedBy(diagram, estimate), new Float64Array(size)];
        if (!implied) return { value: NaN, gradient };
        ({ directions } = implied);
        const rows = whitened(covariances, implied.factor);
        for (const { parameter, u, v } of directions) {
          gradient[parameter] += count * (sum(rows.map((row, j) => u[j] * dot(row, v))) - dot(u, v));
        }
        const trace = sum(rows.map((row, j) => row[j]));
        return { value: (-count / 2) * (implied.factor.logDeterminant() + trace), gradient };
      },
      information: () => informationOf(directions, size, count),
    };
  }

  return {
    size,
    fit: (weights, options) => maximiseWithin(objectiveOf(weights), options?.start?.estimate ?? start, limits, options),
    scores(estimate, weights) {
      const { means, count, total } = weightedMoments(x, weights, lostRows);
      const { factor, directions } = impliedBy(diagram, estimate)!;
      const expected = directions.map(({ u, v }) => (dot(u, v) * count) / total);
      const [scores, row] = [new Float64Array(x.rowCount * size), new Float64Array(x.columnCount)];
      for (let i = 0; i < x.rowCount; i++) {
        const z = factor.solveLower(plusScaled(readRow(x, i, row), -1, means));
        directions.forEach(
          ({ parameter, u, v }, k) => (scores[i * size + parameter] += dot(u, z) * dot(v, z) - expected[k]),
        );
      }
      return scores;
    },
  };
}
