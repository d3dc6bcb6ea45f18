// Changes cells of a matrix, and with them its cross-products over overlapping sets of rows. See RunningProducts in
// impute/chain for `lines`: here they are one column's, or the first indicator's, and 0 when none are kept.
// A stored row's sets are its `marks`, from `starts[row]` up to `starts[row + 1]`.
import { fetchRows } from './blocks';
import { addToHits, endOfHits, nextHit } from './hits';
import { addNumber, storageRow } from './lanes';
import { addListedRows, emptyLists, enlist, scaleRow } from './row-lists';
import { addScaled } from './squares';

function firstMark(starts: usize, marks: usize, row: usize): usize {
  return marks + ((<usize>load<u32>(starts + (row << 2))) << 1);
}

/** Writes `news` into a dense column. */
export function changeColumn(
  values: usize,
  stride: usize,
  hits: usize,
  slots: usize,
  rows: usize,
  rowCount: usize,
  starts: usize,
  marks: usize,
  setCount: usize,
  lineBytes: usize,
  lines: usize,
  column: usize,
  news: usize,
  blockRows: usize,
  scratch: usize,
): void {
  const lists = scratch + blockRows * stride;
  const listBytes = (blockRows + 1) << 2;
  // From the last rows back, as a prediction has just left those in the cache.
  for (let last = rowCount; last > 0; last -= min(last, blockRows)) {
    const first = last - min(last, blockRows);
    if (lines) fetchRows(values, stride, rows, first, last);
    emptyLists(lists, listBytes, setCount);
    for (let i = first; i < last; i++) {
      const row = storageRow(rows, i);
      const cell = values + row * stride + (column << 3);
      const change = load<f64>(news + (i << 3)) - load<f64>(cell);
      if (lines) {
        // At the midpoint, the line and its transpose together change the column's own square as they should.
        addNumber(cell, change / 2);
        scaleRow(values + row * stride, f64x2.splat(change), stride, scratch + (i - first) * stride);
        const from = firstMark(starts, marks, row);
        const to = firstMark(starts, marks, row + 1);
        enlist((i - first) * stride, from, to, lists, listBytes);
        for (let mark = from; slots && mark < to; mark += 2) {
          addToHits(hits + row * slots, change, lines + <usize>load<u16>(mark) * lineBytes + stride);
        }
      }
      store<f64>(cell, load<f64>(news + (i << 3)));
    }
    addListedRows(scratch, stride, lists, listBytes, setCount, lines, lineBytes);
  }
}

/** An indicator goes on (1) or off (-1) in a row, whose hits must not include it. `lines` are its own. */
function switchIndicator(
  row: usize,
  stride: usize,
  hit: usize,
  mark: usize,
  end: usize,
  lineBytes: usize,
  lines: usize,
  indicator: usize,
  sign: f64,
): void {
  for (; mark < end; mark += 2) {
    const line = lines + <usize>load<u16>(mark) * lineBytes;
    addScaled(line, row, stride >> 3, sign);
    addToHits(hit, sign, line + stride);
    addNumber(line + stride + (indicator << 3), sign / 2);
  }
}

/** Of the `count` indicators from `first`, turns on each row's choice, or none where that is negative. */
export function changeIndicators(
  values: usize,
  stride: usize,
  hits: usize,
  slots: usize,
  rows: usize,
  rowCount: usize,
  starts: usize,
  marks: usize,
  setCount: usize,
  lineBytes: usize,
  lines: usize,
  first: usize,
  count: usize,
  choices: usize,
): void {
  for (let i: usize = 0; i < rowCount; i++) {
    const row = storageRow(rows, i);
    const hit = hits + row * slots;
    let slot = hit;
    while (slot < endOfHits(hit) && nextHit(slot) - first >= count) slot += 2;
    const before = slot < endOfHits(hit) ? <i32>(nextHit(slot) - first) : -1;
    const choice = load<i32>(choices + (i << 2));
    if (before === choice) continue;
    if (before >= 0) {
      store<u16>(slot, load<u16>(endOfHits(hit)), 2);
      store<u16>(hit, load<u16>(hit) - 1);
    }
    const from = firstMark(starts, marks, row);
    const to = firstMark(starts, marks, row + 1);
    for (let sign: f64 = -1; lines && sign <= 1; sign += 2) {
      const own = sign < 0 ? before : choice;
      if (own < 0) continue;
      const ownLines = lines + <usize>own * setCount * lineBytes;
      switchIndicator(values + row * stride, stride, hit, from, to, lineBytes, ownLines, first + own, sign);
    }
    if (choice < 0) continue;
    store<u16>(hit, load<u16>(hit) + 1);
    store<u16>(endOfHits(hit), first + choice);
  }
}
