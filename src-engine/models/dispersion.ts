// The dispersion of a generalized linear model. The coefficients do not depend on it, so it is found after them.
import { dot, sum } from '../numeric/vectors.ts';
import { bordered } from './bordered.ts';
import { saturatedKernel, type Normaliser } from './families.ts';
import {
  fromMeans,
  generalizedLinearLikelihood,
  generalizedLinearModel,
  type GeneralizedLinear,
} from './generalized-linear.ts';
import type { Fit, Model } from './model.ts';
import { maximise, type Likelihood } from './newton.ts';

function deviancesOf(model: GeneralizedLinear, estimate: Float64Array): Float64Array {
  const { y, family, trials } = model;
  return fromMeans(model, estimate, (i, mean, complement) => {
    const shortfall = saturatedKernel(family, y[i]) - family.kernel(y[i], mean, complement);
    return 2 * (trials ? trials[i] : 1) * shortfall;
  });
}

/** A row without weight may have an impossible mean. */
const total = (weights: Float64Array, values: Float64Array) => sum(values.map((v, i) => weights[i] && weights[i] * v));

export function goodnessOfFit(model: GeneralizedLinear, estimate: Float64Array, weights: Float64Array) {
  const { y, family, trials } = model;
  const squares = fromMeans(model, estimate, (i, mean, complement) =>
    y[i] === mean ? 0 : ((trials ? trials[i] : 1) * (y[i] - mean) ** 2) / family.variance(mean, complement),
  );
  return { DEVIANCE: total(weights, deviancesOf(model, estimate)), PEARSON: total(weights, squares) };
}

function logLikelihoodAt(model: GeneralizedLinear, fit: Fit, weights: Float64Array, precision: number): number {
  const { normaliser } = model.family;
  if (!normaliser) return fit.logLikelihood;
  const constants = model.y.map((y) => normaliser.constant(y));
  const deviance = total(weights, deviancesOf(model, fit.estimate));
  return sum(weights) * normaliser.value(precision) - (precision * deviance) / 2 + dot(weights, constants);
}

/** A dispersion that is given, or is a statistic over its degrees of freedom. It is not a parameter. */
export function givenDispersionModel(model: GeneralizedLinear, given: number | 'PEARSON' | 'DEVIANCE'): Model {
  const plain = generalizedLinearModel(model);
  return {
    ...plain,
    fit(weights, options) {
      const fit = plain.fit(weights, options);
      if (options?.estimateOnly) return fit;
      const dispersion =
        typeof given === 'number'
          ? given
          : goodnessOfFit(model, fit.estimate, weights)[given] / (sum(weights) - plain.size);
      return { ...fit, dispersion, logLikelihood: logLikelihoodAt(model, fit, weights, 1 / dispersion) };
    },
  };
}

/** Newton's method on the dispersion, of which the score is almost a linear function. */
function likeliestPrecision(normaliser: Normaliser, meanDeviance: number): number {
  let dispersion = meanDeviance;
  for (let step = 0; step < 30; step++) {
    const precision = 1 / dispersion;
    dispersion += (normaliser.slope(precision) - meanDeviance / 2) / (normaliser.curvature(precision) * precision ** 2);
  }
  return 1 / dispersion;
}

/** The parameters are the coefficients and then the precision, one over the dispersion. */
export function freeDispersionLikelihood(model: GeneralizedLinear, normaliser: Normaliser): Likelihood {
  const { y, family } = model;
  const plain = generalizedLinearLikelihood(model);
  const width = plain.size;
  const [saturated, constants] = [
    y.map((value) => saturatedKernel(family, value)),
    y.map((value) => normaliser.constant(value)),
  ];
  const precisionAt = (coefficients: Float64Array, weights: Float64Array) =>
    likeliestPrecision(normaliser, total(weights, deviancesOf(model, coefficients)) / sum(weights));
  return {
    size: width + 1,
    start(weights) {
      const { estimate } = maximise(plain, weights, { estimateOnly: true, maxIterations: 200 });
      return Float64Array.of(...estimate, precisionAt(estimate, weights));
    },
    objective(weights) {
      const inner = plain.objective(weights);
      const [count, best, constant] = [sum(weights), dot(weights, saturated), dot(weights, constants)];
      let precision = NaN;
      return {
        evaluate(estimate) {
          const { value, gradient } = inner.evaluate(estimate.subarray(0, width));
          precision = estimate[width];
          return {
            value: count * normaliser.value(precision) + precision * (value - best),
            constant,
            gradient: Float64Array.of(
              ...gradient.map((slope) => slope * precision),
              count * normaliser.slope(precision) + value - best,
            ),
          };
        },
        information() {
          const ofCoefficients = inner.information().map((value) => value * precision);
          return bordered(ofCoefficients, new Float64Array(width), -count * normaliser.curvature(precision));
        },
      };
    },
    scores(estimate, weights) {
      const [coefficients, precision] = [estimate.slice(0, width), estimate[width]];
      const scores = new Float64Array(y.length * (width + 1));
      plain.scores(coefficients, weights).forEach((score, at) => {
        scores[at + Math.floor(at / width)] = score * precision;
      });
      const slope = normaliser.slope(precision);
      deviancesOf(model, coefficients).forEach(
        (deviance, i) => (scores[i * (width + 1) + width] = slope - deviance / 2),
      );
      return scores;
    },
  };
}
