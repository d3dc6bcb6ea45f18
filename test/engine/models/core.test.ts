import { describe, expect, it } from 'vitest';
import { logLink, poisson } from '../../../src-engine/models/families.ts';
import { generalizedLinearLikelihood, generalizedLinearModel } from '../../../src-engine/models/generalized-linear.ts';
import { linearModel } from '../../../src-engine/models/linear.ts';
import { logitLikelihood } from '../../../src-engine/models/logit.ts';
import { byNewton } from '../../../src-engine/models/newton.ts';
import { logisticLatent, ordinalLikelihood } from '../../../src-engine/models/ordinal.ts';
import { Cholesky } from '../../../src-engine/numeric/cholesky.ts';
import { denseMatrix } from '../../../src-engine/numeric/matrix.ts';
import { ones, plusScaled } from '../../../src-engine/numeric/vectors.ts';

const x = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11];
const w = Float64Array.of(1, 2, 1, 1, 3, 1, 2, 1, 1, 2, 1);
const counts = [0, 1, 1, 3, 2, 5, 4, 8, 6, 9, 14];
const kinds = [0, 0, 1, 0, 2, 1, 0, 2, 1, 2, 2];
const withIntercept = (values) => denseMatrix(values.length, [ones(values.length), values]);
const logitModel = (...given) => byNewton(logitLikelihood(...given));

const cases = [
  // coef(lm(counts ~ x, weights = w))
  {
    name: 'linear',
    y: counts,
    make: (v, y) => linearModel(withIntercept(v), Float64Array.from(y)),
    expected: [-2.33980164, 1.14144028],
  },
  // glm(counts ~ x, poisson, weights = w)
  {
    name: 'Poisson',
    y: counts,
    make: (v, y) =>
      generalizedLinearModel({ x: withIntercept(v), y: Float64Array.from(y), family: poisson, link: logLink }),
    expected: [-0.551427287, 0.284846814],
  },
  // glm(kinds == 0 ~ x, binomial, weights = w)
  {
    name: 'logistic',
    y: kinds.map((kind) => Math.min(kind, 1)),
    make: (v, y) => logitModel(withIntercept(v), y, 2),
    expected: [2.15338759, -0.49063245],
  },
  // nnet::multinom(factor(kinds, c(2, 0, 1)) ~ x, weights = w, reltol = 1e-16)
  {
    name: 'generalized logit',
    y: kinds,
    make: (v, y) => logitModel(withIntercept(v), y, 3),
    expected: [3.191237716, -0.586575566, 0.84669386, -0.246323247],
  },
  // MASS::polr(factor(kinds) ~ x, weights = w, control = list(reltol = 1e-16)), whose slope has the other sign
  {
    name: 'proportional odds',
    y: kinds,
    make: (v, y) => byNewton(ordinalLikelihood(denseMatrix(v.length, [v]), y, 3, logisticLatent)),
    expected: [-0.440776712, 1.916992817, 2.96769504],
  },
];

describe.each(cases)('$name', ({ y, make, expected }) => {
  const model = make(x, y);
  const fit = model.fit(w);
  const weightedScore = (estimate) => {
    const scores = model.scores(estimate, w);
    return estimate.map((_, j) => w.reduce((sum, weight, i) => sum + weight * scores[i * model.size + j], 0));
  };

  it("gives R's estimates", () => {
    expect(fit.status).toBe('converged');
    expected.forEach((value, j) => expect(fit.estimate[j]).toBeCloseTo(value, 5));
  });

  it('treats a whole weight as that many rows', () => {
    const repeated = (values) => values.flatMap((value, i) => Array(w[i]).fill(value));
    const other = make(repeated(x), repeated(y)).fit(ones(16));
    other.estimate.forEach((value, j) => expect(value).toBeCloseTo(fit.estimate[j], 9));
    expect(other.logLikelihood).toBeCloseTo(fit.logLikelihood, 9);
  });

  it('has scores that sum to zero, and an information that is their slope', () => {
    // The squared distance from the optimum, in standard errors, is what the fit's tolerance bounds.
    const distance = new Cholesky(fit.information).solveLower(weightedScore(fit.estimate));
    expect(Math.hypot(...distance) ** 2).toBeLessThan(1e-13);
    const moved = weightedScore(fit.estimate.map((value, j) => value + (j === 0 ? 1e-6 : 0)));
    new Cholesky(fit.information)
      .solve(plusScaled(moved, -1, weightedScore(fit.estimate)))
      .forEach((step, j) => expect(step / 1e-6).toBeCloseTo(j === 0 ? -1 : 0, 3));
  });

  it('says when the rows do not determine it', () => {
    expect(
      make(
        x.map(() => 0),
        y,
      ).fit(w).status,
    ).toBe('singular');
  });
});

it.each([
  ['complete', x, [0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1]],
  ['quasi-complete', [0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1], [0, 1, 0, 1, 1, 0, 0, 1, 1, 1, 1]],
])('recognises %s separation', (_, values, y) => {
  expect(logitModel(withIntercept(values), y, 2).fit(w).status).toBe('separated');
});

it.each([1, 1e9])("the kernel's Poisson pass equals the general one, with counts of %d times the usual", (size) => {
  const weights = w.with(1, 0).with(4, -0.5);
  const offset = Float64Array.from(x, (value) => Math.log(size) + Math.sin(value));
  const model = { x: withIntercept(x), y: Float64Array.from(counts, (count) => count * size), offset, family: poisson };
  const numbers = (link) => {
    const objective = generalizedLinearLikelihood({ ...model, link }).objective(weights);
    const { value, gradient } = objective.evaluate(Float64Array.of(-0.3, 0.2));
    return [value, ...gradient, ...objective.information()];
  };
  // Only the log link itself takes the kernel's pass, and not a copy of it.
  const [ofKernel, general] = [numbers(logLink), numbers({ ...logLink })];
  ofKernel.forEach((value, k) => expect(value / general[k]).toBeCloseTo(1, 12));
});
