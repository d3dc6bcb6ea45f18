// The score of a logistic or Poisson model, X'W(y - mean), reading each row from memory once and taking no logarithm.
import { exp, ones, withinExpLimits } from './elementary';
import { loadRows, plusProduct, storeRows, sumOfLanes } from './lanes';
import { accumulateBlock, BLOCK, multiplyBlock, RUN } from './products';

/**
 * Adds to `out` the score at each of `count` vectors, each under its own run of `weights`. For a Poisson model at one
 * vector, it returns the part of the log likelihood that the coefficients move, and writes each row's weighted mean to
 * `means`. `offsets` and `means` may be 0. `scratch` holds a block's residuals.
 */
export function canonicalPass(
  from: usize,
  to: usize,
  values: usize,
  stride: usize,
  hits: usize,
  slots: usize,
  rows: usize,
  rowCount: usize,
  count: usize,
  vectors: usize,
  isLogistic: bool,
  outcomes: usize,
  weights: usize,
  offsets: usize,
  means: usize,
  scratch: usize,
  out: usize,
): f64 {
  let total = f64x2.splat(0);
  for (let first = from; first < to; first += BLOCK) {
    const last = min(first + BLOCK, to);
    multiplyBlock(first, last, values, stride, hits, slots, rows, vectors, count, scratch, RUN);
    for (let k: usize = 0, own = weights; k < count; k++, own += rowCount << 3) {
      for (let at = first << 3, cell = scratch + k * RUN; at < last << 3; at += 16, cell += 16) {
        const isPair = at + 8 < last << 3;
        let predictor = loadRows(cell, isPair);
        if (offsets) predictor = f64x2.add(predictor, loadRows(offsets + at, isPair));
        let mean = exp(withinExpLimits(predictor));
        const weight = loadRows(own + at, isPair);
        const outcome = loadRows(outcomes + at, isPair);
        if (isLogistic) mean = f64x2.div(mean, f64x2.add(mean, ones()));
        else total = plusProduct(total, weight, f64x2.sub(f64x2.mul(outcome, predictor), mean));
        v128.store(cell, f64x2.mul(weight, f64x2.sub(outcome, mean)));
        if (means) storeRows(means + at, f64x2.mul(weight, mean), isPair);
      }
    }
    accumulateBlock(first, last, values, stride, hits, slots, rows, scratch, RUN, count, out);
  }
  return sumOfLanes(total);
}
