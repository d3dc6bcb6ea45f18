// Sorts rows into the combinations of some variables' levels, at a cost in proportion to the rows.

/** As `filter`, which is several times slower on a typed array. */
export function keepRows(rows: Int32Array, test: (row: number) => boolean): Int32Array {
  const kept = new Int32Array(rows.length);
  let count = 0;
  for (let i = 0; i < rows.length; i++) if (test(rows[i])) kept[count++] = rows[i];
  return kept.subarray(0, count);
}

/** The rows of each of `count` groups, in their order, as views of one array. A row of group -1 is left out. */
export function splitRows(rows: Int32Array, groupOf: (row: number) => number, count: number): Int32Array[] {
  const [groups, starts] = [new Int32Array(rows.length), new Int32Array(count + 1)];
  for (let i = 0; i < rows.length; i++) if ((groups[i] = groupOf(rows[i])) >= 0) starts[groups[i] + 1]++;
  for (let group = 0; group < count; group++) starts[group + 1] += starts[group];
  const sorted = new Int32Array(starts[count]);
  const next = starts.slice();
  for (let i = 0; i < rows.length; i++) if (groups[i] >= 0) sorted[next[groups[i]]++] = rows[i];
  return Array.from({ length: count }, (_, group) => sorted.subarray(starts[group], starts[group + 1]));
}

export interface Factor {
  /** Per row, the position of its level, or -1. */
  indexes: Int32Array;
  size: number;
}

/** Per row, the number of its combination of levels, the last factor varying fastest; -1 if any is missing. */
export function cellNumbers(factors: readonly Factor[], rowCount: number): Float64Array {
  const cells = new Float64Array(rowCount);
  for (const { indexes, size } of factors) {
    for (let row = 0; row < rowCount; row++) {
      cells[row] = cells[row] < 0 || indexes[row] < 0 ? -1 : cells[row] * size + indexes[row];
    }
  }
  return cells;
}

/** The positions of the levels that make up a cell's number. */
export function positionsOfCell(cell: number, sizes: readonly number[]): number[] {
  const positions = new Array<number>(sizes.length);
  for (let f = sizes.length - 1; f >= 0; f--) {
    positions[f] = cell % sizes[f];
    cell = (cell - positions[f]) / sizes[f];
  }
  return positions;
}

export const cellCount = (sizes: readonly number[]): number => sizes.reduce((count, size) => count * size, 1);
