import type { Column, Table } from './table.ts';

/** The row numbers below `rowCount` that pass the test. */
export function rowsWhere(rowCount: number, test: (row: number) => boolean): Int32Array {
  const rows = new Int32Array(rowCount);
  let count = 0;
  for (let row = 0; row < rowCount; row++) if (test(row)) rows[count++] = row;
  return count === rowCount ? rows : rows.slice(0, count);
}

/** The row numbers from `first` up to `last`. */
export function rowsFrom(first: number, last: number): Int32Array {
  const rows = new Int32Array(last - first);
  for (let i = 0; i < rows.length; i++) rows[i] = first + i;
  return rows;
}

export function gather<T extends Float64Array | Int32Array | Uint16Array | Uint8Array>(values: T, rows: Int32Array): T {
  const taken = new (values.constructor as new (length: number) => T)(rows.length);
  for (let i = 0; i < rows.length; i++) taken[i] = values[rows[i]];
  return taken;
}

/** The first position in an ascending array whose value is at least `value`, or its length. */
export function firstAtLeast(sorted: ArrayLike<number>, value: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function takeColumnRows(column: Column, rows: Int32Array): Column {
  const taken: Column =
    column.kind === 'number'
      ? { ...column, values: gather(column.values, rows) }
      : { ...column, codes: gather(column.codes, rows) };
  const reasons = column.missingReasons;
  if (reasons) taken.missingReasons = { codes: reasons.codes, rows: gather(reasons.rows, rows) };
  return taken;
}

export function takeRows(table: Table, rows: Int32Array): Table {
  return { ...table, rowCount: rows.length, columns: table.columns.map((column) => takeColumnRows(column, rows)) };
}

export function firstRows(table: Table, count: number): Table {
  if (count >= table.rowCount) return table;
  return takeRows(table, rowsFrom(0, count));
}

const ROWS_NAMED = 5;

/** "row 3", "rows 3, 8 and 9" or "rows 3, 8, 9, 12, 20 and 41 more", counting from 1, for messages. */
export function nameRows(rows: ArrayLike<number>): string {
  const numbers = Array.from({ length: Math.min(rows.length, ROWS_NAMED) }, (_, i) => String(rows[i] + 1));
  if (rows.length === 1) return `row ${numbers[0]}`;
  const last = rows.length > ROWS_NAMED ? `${rows.length - ROWS_NAMED} more` : numbers.pop();
  return `rows ${numbers.join(', ')} and ${last}`;
}
