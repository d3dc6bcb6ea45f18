// Maximises within limits on the parameters, holding those that press on a limit. Far from the optimum the steps are
// Marquardt's (1963); near it the information is corrected by BFGS (Nocedal and Wright, 2006, section 6.1), so that an
// approximate one, such as Fisher's or Gauss and Newton's, still converges quickly.
import { Cholesky } from '../numeric/cholesky.ts';
import { dot, plusScaled, submatrix } from '../numeric/vectors.ts';
import type { Fit, FitOptions } from './model.ts';
import type { Objective } from './newton.ts';

export interface Limits {
  lower: Float64Array;
  upper: Float64Array;
}

const TOLERANCE = 1e-14;
/** Marquardt's steps are short and many, so a limit meant for Newton's is raised to this. */
const MOST_STEPS = 500;
const [LEAST_DAMPING, MOST_DAMPING] = [1e-10, 1e12];

export const unlimited = (size: number): Limits => ({
  lower: new Float64Array(size).fill(-Infinity),
  upper: new Float64Array(size).fill(Infinity),
});

export const within = (estimate: Float64Array, { lower, upper }: Limits): Float64Array =>
  estimate.map((value, j) => Math.min(upper[j], Math.max(lower[j], value)));

export const atLimits = (estimate: Float64Array, { lower, upper }: Limits): number[] =>
  [...estimate.keys()].filter((j) => estimate[j] <= lower[j] || estimate[j] >= upper[j]);

function stepOf(information: Float64Array, gradient: Float64Array, at: Float64Array, limits: Limits, damping: number) {
  const leaves = (j: number, move: number) =>
    (move <= 0 && at[j] <= limits.lower[j]) || (move >= 0 && at[j] >= limits.upper[j]);
  let free = [...at.keys()].filter((j) => !leaves(j, gradient[j]));
  for (;;) {
    const damped = submatrix(information, free);
    for (let k = 0; k < damped.length; k += free.length + 1) damped[k] = Math.abs(damped[k]) * (1 + damping);
    const factor = new Cholesky(damped);
    if (factor.indefinite && damping < MOST_DAMPING) {
      damping = Math.max(1e-3, damping * 10);
      continue;
    }
    const step = new Float64Array(at.length);
    factor.solve(free.map((j) => gradient[j])).forEach((move, k) => (step[free[k]] = move));
    const staying = free.filter((j) => !leaves(j, step[j]));
    if (staying.length === free.length) return step;
    free = staying;
  }
}

/** Goes along a step as far as the first limit in its way. */
function advance(estimate: Float64Array, step: Float64Array, limits: Limits): Float64Array {
  const ends = step.map((move, j) => (move < 0 ? limits.lower[j] : limits.upper[j]));
  const room = step.map((move, j) => (move === 0 ? Infinity : (ends[j] - estimate[j]) / move));
  const length = Math.min(1, ...room);
  return within(
    estimate.map((value, j) => (room[j] <= length ? ends[j] : value + length * step[j])),
    limits,
  );
}

function corrected(information: Float64Array, move: Float64Array, fall: Float64Array): Float64Array | undefined {
  const size = move.length;
  const expected = move.map((_, j) => dot(information.subarray(j * size, (j + 1) * size), move));
  const [seen, foreseen] = [dot(fall, move), dot(expected, move)];
  if (!(foreseen > 0 && seen > 1e-3 * foreseen)) return undefined;
  return information.map((value, at) => {
    const [i, j] = [Math.floor(at / size), at % size];
    return value + (fall[i] * fall[j]) / seen - (expected[i] * expected[j]) / foreseen;
  });
}

/** Rows and columns of zeros for the parameters `held`, which thus have no variance. */
export function holding(information: Float64Array, held: number[]): Float64Array {
  const size = Math.round(Math.sqrt(information.length));
  return information.map((value, at) => (held.includes(at % size) || held.includes(Math.floor(at / size)) ? 0 : value));
}

/** The objective was last evaluated at the estimate returned. A parameter at a limit counts as known. */
export function maximiseWithin(
  objective: Objective,
  first: Float64Array,
  limits: Limits,
  options: FitOptions = {},
): Fit {
  const { maxIterations = 0 } = options;
  let estimate = within(first, limits);
  let current = objective.evaluate(estimate);
  let information = Number.isFinite(current.value) ? objective.information() : new Float64Array(first.length ** 2);
  let [isFresh, isConverged, damping, iterations] = [true, false, 0, 0];

  while (Number.isFinite(current.value) && iterations < Math.max(maxIterations, MOST_STEPS) && damping < MOST_DAMPING) {
    const full = stepOf(information, current.gradient, estimate, limits, 0);
    const distance = dot(full, current.gradient) / (current.dispersion ?? 1);
    isConverged = distance <= TOLERANCE || full.every((move, j) => Math.abs(move) <= 1e-14 * Math.abs(estimate[j]));
    if (isConverged || Number.isNaN(distance)) break;
    const step = damping > 0 ? stepOf(information, current.gradient, estimate, limits, damping) : full;
    const next = advance(estimate, step, limits);
    const trial = objective.evaluate(next);
    if (trial.value >= current.value - 1e-12 * Math.abs(current.value) && trial.gradient.every(Number.isFinite)) {
      const [move, fall] = [plusScaled(next, -1, estimate), plusScaled(current.gradient, -1, trial.gradient)];
      const better = distance < 1 ? corrected(information, move, fall) : undefined;
      [estimate, current, information, isFresh] = [next, trial, better ?? objective.information(), !better];
      damping = damping > LEAST_DAMPING ? damping / 10 : 0;
      iterations++;
    } else {
      objective.evaluate(estimate);
      if (isFresh) damping = damping > 0 ? damping * 4 : 1e-4;
      else [information, isFresh] = [objective.information(), true];
    }
  }

  const held = atLimits(estimate, limits);
  information = holding(isFresh ? information : objective.information(), held);
  const factor = new Cholesky(information);
  const isDetermined = factor.aliased.length === held.length;
  const status = !isConverged || factor.indefinite ? 'unfinished' : isDetermined ? 'converged' : 'singular';
  const { value, constant = 0, dispersion = 1 } = current;
  return { estimate, status, iterations, logLikelihood: value + constant, information, dispersion };
}
