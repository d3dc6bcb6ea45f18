// A path diagram and the covariances that it implies, in the reticular action model (McArdle and McDonald, 1984):
// with effects A and covariances P, all variables have covariance (I - A)⁻¹ P (I - A)⁻¹'.
import { LuDecomposition, Matrix } from 'ml-matrix';
import { Cholesky } from '../../numeric/cholesky.ts';
import { dot } from '../../numeric/vectors.ts';

/** The effect of `from` on `to`; or with `twoHeaded` a covariance, which for an outcome is that of its error. */
export interface Arrow {
  from: number;
  to: number;
  twoHeaded: boolean;
  /** The index of its parameter; without one, it has the value `fixed`. */
  parameter?: number;
  fixed?: number;
}

/** The observed variables come first. */
export interface Diagram {
  observed: number;
  variables: number;
  arrows: Arrow[];
}

/** The observed covariances change with one arrow by uv' + vu'. Both are given times L⁻¹, where LL' is that matrix. */
export interface Direction {
  parameter: number;
  u: Float64Array;
  v: Float64Array;
}

/** The factor of the observed variables' covariance matrix, and its derivatives; nothing if it is not positive definite. */
export function impliedBy({ observed, variables, arrows }: Diagram, estimate: Float64Array) {
  const [system, sources] = [Matrix.eye(variables), Matrix.zeros(variables, variables)];
  for (const { from, to, twoHeaded, parameter, fixed = 0 } of arrows) {
    const value = parameter === undefined ? fixed : estimate[parameter];
    if (twoHeaded) sources.set(to, from, value).set(from, to, value);
    else system.set(to, from, -value);
  }
  const decomposition = new LuDecomposition(system);
  if (decomposition.isSingular()) return undefined;
  const totals = decomposition.solve(Matrix.eye(variables));
  const all = totals.mmul(sources).mmul(totals.transpose());
  const factor = new Cholesky(Float64Array.from(all.to1DArray()), { chosen: [...Array(observed).keys()] });
  if (factor.indefinite || factor.rank < observed) return undefined;

  const whitened = (matrix: Matrix) =>
    Array.from({ length: variables }, (_, j) => factor.solveLower(matrix.getColumn(j)));
  const [effects, covariances] = [whitened(totals), whitened(all)];
  const directions = arrows.flatMap(({ from, to, twoHeaded, parameter }): Direction[] => {
    if (parameter === undefined) return [];
    const v = twoHeaded ? effects[from].map((value) => (from === to ? value / 2 : value)) : covariances[from];
    return [{ parameter, u: effects[to], v }];
  });
  return { factor, directions };
}

/** The expected information of `count` normal rows. */
export function informationOf(directions: Direction[], size: number, count: number): Float64Array {
  const information = new Float64Array(size * size);
  for (const a of directions) {
    for (const b of directions) {
      const shared = dot(a.u, b.u) * dot(a.v, b.v) + dot(a.u, b.v) * dot(a.v, b.u);
      information[a.parameter * size + b.parameter] += count * shared;
    }
  }
  return information;
}
