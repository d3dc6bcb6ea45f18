// exp and log of two numbers at once, by range reduction (Cody and Waite, 1980) and a series, to about 2 units in the
// last place. Constants are read from memory, as building one in a register takes three instructions.
import { plusProduct } from './lanes';

/** Adding it rounds a number to a whole one, which then stands in the low bits. */
const ROUNDER = memory.data<f64>([6755399441055744.0]);
const ONE = memory.data<f64>([1]);
/** The largest argument of exp, which leaves room to add many results. */
export const EXP_LIMIT: f64 = 690;
const LIMITS = memory.data<f64>([EXP_LIMIT, -EXP_LIMIT]);
/** 1 / ln 2, minus ln 2 in two parts, ln 2, and the root of a half. */
const OF_TWO = memory.data<f64>([
  1.4426950408889634, -0.6931471803691238, -1.9082149292705877e-10, 0.6931471805599453, 0.7071067811865476,
]);
/** 1 / k! for k from 2 to 12. */
// prettier-ignore
const EXP_SERIES = memory.data<f64>([
  1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880, 1.0 / 3628800,
  1.0 / 39916800, 1.0 / 479001600,
]);
/** 2 / k for odd k from 1 to 19. */
// prettier-ignore
const LOG_SERIES = memory.data<f64>([2, 2.0 / 3, 2.0 / 5, 2.0 / 7, 2.0 / 9, 2.0 / 11, 2.0 / 13, 2.0 / 15, 2.0 / 17, 2.0 / 19]);

function at(table: usize, index: usize = 0): v128 {
  return v128.load64_splat(table + (index << 3));
}

export function ones(): v128 {
  return at(ONE);
}

/** Four terms of a series, from `index` on, by Estrin's scheme, whose steps do not wait for each other. */
function cubic(series: usize, index: usize, x: v128, x2: v128): v128 {
  const low = plusProduct(at(series, index), at(series, index + 1), x);
  return plusProduct(low, plusProduct(at(series, index + 2), at(series, index + 3), x), x2);
}

export function withinExpLimits(x: v128): v128 {
  return f64x2.pmax(f64x2.pmin(x, at(LIMITS)), at(LIMITS, 1));
}

export function exp(x: v128): v128 {
  const rounded = plusProduct(at(ROUNDER), x, at(OF_TWO));
  const k = f64x2.sub(rounded, at(ROUNDER));
  const r = plusProduct(plusProduct(x, k, at(OF_TWO, 1)), k, at(OF_TWO, 2));
  const r2 = f64x2.mul(r, r);
  const r4 = f64x2.mul(r2, r2);
  const last = plusProduct(plusProduct(at(EXP_SERIES, 8), at(EXP_SERIES, 9), r), at(EXP_SERIES, 10), r2);
  const series = plusProduct(cubic(EXP_SERIES, 0, r, r2), plusProduct(cubic(EXP_SERIES, 4, r, r2), last, r4), r4);
  return i64x2.add(f64x2.add(ones(), plusProduct(r, series, r2)), i64x2.shl(rounded, 52));
}

/** For finite x of 1 or more. */
export function log(x: v128): v128 {
  const exponent = i64x2.shr_u(i64x2.sub(x, at(OF_TWO, 4)), 52);
  const m = i64x2.sub(x, i64x2.shl(exponent, 52));
  const k = f64x2.sub(i64x2.add(exponent, at(ROUNDER)), at(ROUNDER));
  const s = f64x2.div(f64x2.sub(m, ones()), f64x2.add(m, ones()));
  const s2 = f64x2.mul(s, s);
  const s4 = f64x2.mul(s2, s2);
  const s8 = f64x2.mul(s4, s4);
  const last = plusProduct(at(LOG_SERIES, 8), at(LOG_SERIES, 9), s2);
  const series = plusProduct(cubic(LOG_SERIES, 0, s2, s4), plusProduct(cubic(LOG_SERIES, 4, s2, s4), last, s8), s8);
  return plusProduct(f64x2.mul(s, series), k, at(OF_TWO, 3));
}
