// Cholesky's factorisation, four columns at a time, so that each row of the factor is read a quarter as often.
import { addNumber, plusProduct, sumOfLanes } from './lanes';

function subtractLanes(address: usize, sums: v128): void {
  addNumber(address, -sumOfLanes(sums));
}

/** From the four entries after `known` bytes of two rows, takes their dot products with the four rows from `panel`. */
function subtractKnown(upper: usize, lower: usize, panel: usize, stride: usize, known: usize): void {
  const zero = f64x2.splat(0);
  // prettier-ignore
  let u0 = zero, u1 = zero, u2 = zero, u3 = zero, l0 = zero, l1 = zero, l2 = zero, l3 = zero;
  for (let j: usize = 0; j < known; j += 16) {
    const u = v128.load(upper + j);
    const l = v128.load(lower + j);
    let x = v128.load(panel + j);
    u0 = plusProduct(u0, u, x);
    l0 = plusProduct(l0, l, x);
    x = v128.load(panel + stride + j);
    u1 = plusProduct(u1, u, x);
    l1 = plusProduct(l1, l, x);
    x = v128.load(panel + 2 * stride + j);
    u2 = plusProduct(u2, u, x);
    l2 = plusProduct(l2, l, x);
    x = v128.load(panel + 3 * stride + j);
    u3 = plusProduct(u3, u, x);
    l3 = plusProduct(l3, l, x);
  }
  subtractLanes(upper + known, u0);
  subtractLanes(upper + known + 8, u1);
  subtractLanes(upper + known + 16, u2);
  subtractLanes(upper + known + 24, u3);
  subtractLanes(lower + known, l0);
  subtractLanes(lower + known + 8, l1);
  subtractLanes(lower + known + 16, l2);
  subtractLanes(lower + known + 24, l3);
}

/** Entry `j` of a row less its products with the pivot's row over the entries from `known`. All three are in bytes. */
function remainder(row: usize, pivotRow: usize, known: usize, j: usize): f64 {
  let value = load<f64>(row + j);
  for (let k = known; k < j; k += 8) value -= load<f64>(row + k) * load<f64>(pivotRow + k);
  return value;
}

function entryOf(matrix: usize, width: usize, chosen: usize, i: usize, j: usize): f64 {
  return load<f64>(matrix + ((<usize>load<u32>(chosen + (i << 2)) * width + load<u32>(chosen + (j << 2))) << 3));
}

/**
 * Factorises the `size` rows and columns `chosen` of a square `matrix`. `out` is a square of zeros whose rows are
 * `stride` bytes, a multiple of 32; the factor is its lower triangle. A column whose pivot is not above `tolerance` times
 * its diagonal is left as zeros, and so is its row. Returns how many pivots were clearly negative.
 */
export function cholesky(
  matrix: usize,
  width: usize,
  chosen: usize,
  size: usize,
  tolerance: f64,
  out: usize,
  stride: usize,
): i32 {
  for (let i: usize = 0; i < size; i++) {
    for (let j: usize = 0; j <= i; j++) store<f64>(out + i * stride + (j << 3), entryOf(matrix, width, chosen, i, j));
  }
  let negatives = 0;
  const end = out + size * stride;
  for (let first: usize = 0; first < size; first += 4) {
    const panel = out + first * stride;
    const known = first << 3;
    for (let row = panel; row < end; row += 2 * stride) subtractKnown(row, row + stride, panel, stride, known);
    for (let j = first; j < min(first + 4, size); j++) {
      const pivotRow = out + j * stride;
      const diagonal = abs(entryOf(matrix, width, chosen, j, j));
      const pivot = remainder(pivotRow, pivotRow, known, j << 3);
      const isAliased = !(pivot > tolerance * diagonal);
      if (isAliased && !(pivot >= -1e-7 * diagonal)) negatives++;
      const reciprocal = 1 / sqrt(pivot);
      for (let row = pivotRow + stride; row < end; row += stride) {
        store<f64>(row + (j << 3), isAliased ? 0 : remainder(row, pivotRow, known, j << 3) * reciprocal);
      }
      if (isAliased) memory.fill(pivotRow, 0, stride);
      else store<f64>(pivotRow + (j << 3), sqrt(pivot));
    }
  }
  return negatives;
}
