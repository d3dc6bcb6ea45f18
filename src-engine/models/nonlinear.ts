// Nonlinear least squares by Gauss and Newton's approximation, within bounds (Bates and Watts, 1988, chapter 2).
import { dot, sum } from '../numeric/vectors.ts';
import { atLimits, maximiseWithin, type Limits } from './bounded.ts';
import { normalLogLikelihood } from './linear.ts';
import type { Model } from './model.ts';
import type { Objective } from './newton.ts';

/** The mean of the outcome. */
export interface Curve {
  /** Set these, then call `at`. */
  parameters: Float64Array;
  /** NaN where it cannot be computed. */
  at(row: number): number;
  /** By the parameters, at the row last asked for. */
  gradient: Float64Array;
}

export function nonlinearModel(y: Float64Array, curve: Curve, start: Float64Array, limits: Limits): Model {
  const size = start.length;

  function objectiveOf(weights: Float64Array): Objective {
    const sizes = weights.map(Math.abs);
    // Without it a perfect fit would never be near enough, in standard errors.
    const rounding = (1e-16 * dot(sizes, y.map(Math.abs)) ** 2) / sum(sizes) ** 2;
    let information = new Float64Array(0);
    return {
      evaluate(estimate) {
        const [gradient, slopes] = [new Float64Array(size), curve.gradient];
        const products = (information = new Float64Array(size * size));
        curve.parameters.set(estimate);
        let squares = 0;
        for (let i = 0; i < y.length; i++) {
          if (weights[i] === 0) continue;
          const residual = y[i] - curve.at(i);
          squares += weights[i] * residual * residual;
          for (let j = 0; j < size; j++) {
            const weighted = weights[i] * slopes[j];
            gradient[j] += weighted * residual;
            for (let k = 0; k <= j; k++) products[j * size + k] += weighted * slopes[k];
          }
        }
        for (let j = 0; j < size; j++) for (let k = 0; k < j; k++) products[k * size + j] = products[j * size + k];
        return { value: -squares / 2, gradient, dispersion: Math.abs(squares) / y.length + rounding };
      },
      information: () => information,
    };
  }

  return {
    size,
    fit(weights, options) {
      const fit = maximiseWithin(objectiveOf(weights), options?.start?.estimate ?? start, limits, options);
      const [squares, total] = [-2 * fit.logLikelihood, sum(weights)];
      const logLikelihood = normalLogLikelihood(squares, total);
      return { ...fit, logLikelihood, dispersion: squares / (total - size + atLimits(fit.estimate, limits).length) };
    },
    scores(estimate) {
      const scores = new Float64Array(y.length * size);
      curve.parameters.set(estimate);
      for (let i = 0; i < y.length; i++) {
        const residual = y[i] - curve.at(i);
        for (let j = 0; j < size; j++) scores[i * size + j] = residual * curve.gradient[j];
      }
      return scores;
    },
  };
}
