export function sumOfLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

export function plusProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

export function addTo(address: usize, pair: v128): void {
  v128.store(address, f64x2.add(v128.load(address), pair));
}

export function addNumber(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) + value);
}

export function addFour(address: usize, low: v128, high: v128): void {
  addTo(address, low);
  addTo(address + 16, high);
}

/** Two rows' numbers, or a last row's and a zero. */
export function loadRows(address: usize, isPair: bool): v128 {
  return isPair ? v128.load(address) : v128.load64_zero(address);
}

export function storeRows(address: usize, pair: v128, isPair: bool): void {
  if (isPair) v128.store(address, pair);
  else store<f64>(address, f64x2.extract_lane(pair, 0));
}

/** The storage row behind a matrix's row; `rows` is 0 when they are the same. */
export function storageRow(rows: usize, row: usize): usize {
  return rows ? load<u32>(rows + (row << 2)) : row;
}
