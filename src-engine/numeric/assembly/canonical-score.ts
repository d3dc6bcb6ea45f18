// The score of a logistic or Poisson model, X'W(y - mean), reading each row from memory once and taking no logarithm.
import { accumulate, predict } from './blocks';
import { exp, ones, withinExpLimits } from './elementary';
import { addToHits, sumOfHits } from './hits';

/** Rows that stay in the first-level cache between their two uses. `scratch` holds one number for each. */
const BLOCK: usize = 32;

/**
 * Adds the score to `out`. The matrix, `vector` and `out` are laid out as for `multiply`.
 * `offsets` may be 0.
 */
export function canonicalScore(
  values: usize,
  stride: usize,
  hits: usize,
  slots: usize,
  rowCount: usize,
  vector: usize,
  outcomes: usize,
  weights: usize,
  offsets: usize,
  isLogistic: bool,
  scratch: usize,
  out: usize,
): void {
  for (let first: usize = 0; first < rowCount; first += BLOCK) {
    const count = min(BLOCK, rowCount - first);
    predict(values, stride, 0, first, first + count, vector, scratch);
    for (let i: usize = 0; slots && i < count; i++) {
      store<f64>(
        scratch + (i << 3),
        load<f64>(scratch + (i << 3)) + sumOfHits(hits + (first + i) * slots, vector + stride),
      );
    }

    for (let at: usize = 0, row = first << 3; at < count << 3; at += 16, row += 16) {
      let predictor = v128.load(scratch + at);
      if (offsets) predictor = f64x2.add(predictor, v128.load(offsets + row));
      let mean = exp(withinExpLimits(predictor));
      if (isLogistic) mean = f64x2.div(mean, f64x2.add(mean, ones()));
      v128.store(scratch + at, f64x2.mul(v128.load(weights + row), f64x2.sub(v128.load(outcomes + row), mean)));
    }

    accumulate(values, stride, 0, first, first + count, scratch, out);
    for (let i: usize = 0; slots && i < count; i++) {
      addToHits(hits + (first + i) * slots, load<f64>(scratch + (i << 3)), out + stride);
    }
  }
}
