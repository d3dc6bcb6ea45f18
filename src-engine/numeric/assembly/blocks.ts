// One vector's products with the rows from `first` up to `last`. Dense columns go four rows at a time, so that the vector
// is read a quarter as often; past the last row, the last stands in.
import { addTo, plusProduct, storageRow } from './lanes';

function rowAt(values: usize, stride: usize, rows: usize, row: usize, last: usize): usize {
  return values + storageRow(rows, min(row, last - 1)) * stride;
}

function plusFour(sum: v128, low: v128, high: v128, x: usize): v128 {
  return f64x2.add(sum, plusProduct(f64x2.mul(low, v128.load(x)), high, v128.load(x, 16)));
}

/** The sum of each pair's lanes, as one pair. */
function sumsOfLanes(a: v128, b: v128): v128 {
  return f64x2.add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3));
}

/** Writes each row's product with the vector, from `out` on. */
export function predict(
  values: usize,
  stride: usize,
  rows: usize,
  first: usize,
  last: usize,
  vector: usize,
  out: usize,
): void {
  for (let i = first; i < last; i += 4, out += 32) {
    const a = rowAt(values, stride, rows, i, last);
    const b = rowAt(values, stride, rows, i + 1, last);
    const c = rowAt(values, stride, rows, i + 2, last);
    const d = rowAt(values, stride, rows, i + 3, last);
    let ofA = f64x2.splat(0);
    let ofB = ofA;
    let ofC = ofA;
    let ofD = ofA;
    for (let j: usize = 0; j < stride; j += 32) {
      const low = v128.load(vector + j);
      const high = v128.load(vector + j, 16);
      ofA = plusFour(ofA, low, high, a + j);
      ofB = plusFour(ofB, low, high, b + j);
      ofC = plusFour(ofC, low, high, c + j);
      ofD = plusFour(ofD, low, high, d + j);
    }
    const front = sumsOfLanes(ofA, ofB);
    const back = sumsOfLanes(ofC, ofD);
    if (i + 4 <= last) {
      v128.store(out, front);
      v128.store(out, back, 16);
    } else {
      store<f64>(out, f64x2.extract_lane(front, 0));
      if (i + 1 < last) store<f64>(out, f64x2.extract_lane(front, 1), 8);
      if (i + 2 < last) store<f64>(out, f64x2.extract_lane(back, 0), 16);
    }
  }
}

/** As `predict`, for this vector and the next, so that a row is read half as often. The rows are a multiple of four. */
export function predictTwo(
  values: usize,
  stride: usize,
  rows: usize,
  first: usize,
  last: usize,
  vector: usize,
  out: usize,
  run: usize,
): void {
  for (let i = first; i < last; i += 4, out += 32) {
    const a = rowAt(values, stride, rows, i, last);
    const b = rowAt(values, stride, rows, i + 1, last);
    const c = rowAt(values, stride, rows, i + 2, last);
    const d = rowAt(values, stride, rows, i + 3, last);
    const zero = f64x2.splat(0);
    // prettier-ignore
    let a0 = zero, b0 = zero, c0 = zero, d0 = zero, a1 = zero, b1 = zero, c1 = zero, d1 = zero;
    for (let j: usize = 0; j < stride; j += 16) {
      const own = v128.load(vector + j);
      const next = v128.load(vector + stride + j);
      let x = v128.load(a + j);
      a0 = plusProduct(a0, x, own);
      a1 = plusProduct(a1, x, next);
      x = v128.load(b + j);
      b0 = plusProduct(b0, x, own);
      b1 = plusProduct(b1, x, next);
      x = v128.load(c + j);
      c0 = plusProduct(c0, x, own);
      c1 = plusProduct(c1, x, next);
      x = v128.load(d + j);
      d0 = plusProduct(d0, x, own);
      d1 = plusProduct(d1, x, next);
    }
    v128.store(out, sumsOfLanes(a0, b0));
    v128.store(out, sumsOfLanes(c0, d0), 16);
    v128.store(out + run, sumsOfLanes(a1, b1));
    v128.store(out + run, sumsOfLanes(c1, d1), 16);
  }
}

function factorAt(address: usize, isRow: bool): v128 {
  return isRow ? v128.load64_splat(address) : f64x2.splat(0);
}

/** Adds each row times its factor, read from `factors` on, to `out`. */
export function accumulate(
  values: usize,
  stride: usize,
  rows: usize,
  first: usize,
  last: usize,
  factors: usize,
  out: usize,
): void {
  for (let i = first; i < last; i += 4, factors += 32) {
    const a = rowAt(values, stride, rows, i, last);
    const b = rowAt(values, stride, rows, i + 1, last);
    const c = rowAt(values, stride, rows, i + 2, last);
    const d = rowAt(values, stride, rows, i + 3, last);
    const ofA = v128.load64_splat(factors);
    const ofB = factorAt(factors + 8, i + 1 < last);
    const ofC = factorAt(factors + 16, i + 2 < last);
    const ofD = factorAt(factors + 24, i + 3 < last);
    for (let j: usize = 0; j < stride; j += 16) {
      const some = plusProduct(f64x2.mul(ofA, v128.load(a + j)), ofB, v128.load(b + j));
      addTo(out + j, f64x2.add(some, plusProduct(f64x2.mul(ofC, v128.load(c + j)), ofD, v128.load(d + j))));
    }
  }
}

/** Reads a word of each cache line of scattered rows, so that their fetches overlap. WebAssembly has no prefetch. */
export function fetchRows(values: usize, stride: usize, rows: usize, first: usize, last: usize): void {
  if (!rows) return;
  for (let i = first; i < last; i++) {
    const row = values + storageRow(rows, i) * stride;
    for (let j: usize = 0; j < stride; j += 64) load<u32>(row + j);
  }
}
