// One row's indicators: `hit` points to their count, which their numbers follow. A table has an entry per indicator.
// Where a loop tests `count`, the processor foresees the test, and all that the loop needs stays in registers.
import { addNumber, addTo } from './lanes';

export function endOfHits(hit: usize): usize {
  return hit + ((<usize>load<u16>(hit)) << 1);
}

/** The indicator after `hit`. */
export function nextHit(hit: usize): usize {
  return load<u16>(hit, 2);
}

/** The bytes of an entry that holds a number for each of `count` vectors: several are padded to whole pairs. */
export function entryBytes(count: usize): usize {
  return count === 1 ? 8 : ((count + 1) >> 1) << 4;
}

export function sumOfHits(hit: usize, table: usize): f64 {
  let sum: f64 = 0;
  for (const end = endOfHits(hit); hit < end; hit += 2) sum += load<f64>(table + (nextHit(hit) << 3));
  return sum;
}

export function addToHits(hit: usize, factor: f64, table: usize): void {
  for (const end = endOfHits(hit); hit < end; hit += 2) addNumber(table + (nextHit(hit) << 3), factor);
}

/** Numbers `k` and `k + 1` of `count` that lie `run` bytes apart, with zeros past the last. */
function pairAt(first: usize, run: usize, k: usize, count: usize): v128 {
  if (k >= count) return f64x2.splat(0);
  const low = v128.load64_zero(first + k * run);
  return k + 1 < count ? v128.load64_lane(first + (k + 1) * run, low, 1) : low;
}

function addPairAt(first: usize, run: usize, k: usize, count: usize, pair: v128): void {
  if (k < count) addNumber(first + k * run, f64x2.extract_lane(pair, 0));
  if (k + 1 < count) addNumber(first + (k + 1) * run, f64x2.extract_lane(pair, 1));
}

/** Adds the row's entries of the table to up to six numbers that lie `run` bytes apart. */
export function addFromEntries(hit: usize, table: usize, bytes: usize, first: usize, run: usize, count: usize): void {
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  for (const end = endOfHits(hit); hit < end; hit += 2) {
    const entry = table + nextHit(hit) * bytes;
    a = f64x2.add(a, v128.load(entry));
    if (count <= 2) continue;
    b = f64x2.add(b, v128.load(entry, 16));
    if (count > 4) c = f64x2.add(c, v128.load(entry, 32));
  }
  addPairAt(first, run, 0, count, a);
  addPairAt(first, run, 2, count, b);
  addPairAt(first, run, 4, count, c);
}

/** Adds up to six numbers that lie `run` bytes apart to the row's entries of the table. */
export function addToEntries(hit: usize, table: usize, bytes: usize, first: usize, run: usize, count: usize): void {
  const a = pairAt(first, run, 0, count);
  const b = pairAt(first, run, 2, count);
  const c = pairAt(first, run, 4, count);
  for (const end = endOfHits(hit); hit < end; hit += 2) {
    const entry = table + nextHit(hit) * bytes;
    addTo(entry, a);
    if (count <= 2) continue;
    addTo(entry + 16, b);
    if (count > 4) addTo(entry + 32, c);
  }
}

/** Adds a number to the entry of each pair of the row's indicators. A line of the table is `lineBytes`. */
export function addToPairs(hit: usize, table: usize, lineBytes: usize, weight: f64): void {
  for (let last = hit, end = endOfHits(hit); last < end; last += 2) {
    const line = table + nextHit(last) * lineBytes;
    for (let other = hit; other <= last; other += 2) addNumber(line + (nextHit(other) << 3), weight);
  }
}

/** As `addToPairs`, for up to sixteen numbers that lie `run` bytes apart. */
export function addToPairEntries(
  hit: usize,
  table: usize,
  lineBytes: usize,
  bytes: usize,
  first: usize,
  run: usize,
  count: usize,
): void {
  // prettier-ignore
  const a = pairAt(first, run, 0, count), b = pairAt(first, run, 2, count), c = pairAt(first, run, 4, count),
    d = pairAt(first, run, 6, count), e = pairAt(first, run, 8, count), f = pairAt(first, run, 10, count),
    g = pairAt(first, run, 12, count), h = pairAt(first, run, 14, count);
  for (let last = hit, end = endOfHits(hit); last < end; last += 2) {
    const line = table + nextHit(last) * lineBytes;
    for (let other = hit; other <= last; other += 2) {
      const entry = line + nextHit(other) * bytes;
      addTo(entry, a);
      if (count <= 2) continue;
      addTo(entry + 16, b);
      if (count <= 4) continue;
      addTo(entry + 32, c);
      if (count <= 6) continue;
      addTo(entry + 48, d);
      if (count <= 8) continue;
      addTo(entry + 64, e);
      if (count <= 10) continue;
      addTo(entry + 80, f);
      if (count <= 12) continue;
      addTo(entry + 96, g);
      if (count <= 14) continue;
      addTo(entry + 112, h);
    }
  }
}
