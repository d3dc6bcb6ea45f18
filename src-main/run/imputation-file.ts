// NAME.multiples: the cells that an imputation filled, for %PUTDATA in a later run.
// Columns that came unchanged from the input file are not stored, only a digest of them.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename, dirname, relative, resolve } from 'node:path';
import * as z from 'zod';
import { Refusal } from '../../src-engine/results/mistake.ts';
import {
  ARRAY_NAMES,
  arrayName,
  bytesOf,
  isNumberArray,
  replaceParts,
  viewOf,
  type NumberArray,
} from '../../src-engine/table/arrays.ts';
import type { DataSet } from '../../src-engine/table/data-set.ts';
import { columnSchema, dataSetSchema } from '../../src-engine/table/schema.ts';
import type { Column, Table } from '../../src-engine/table/table.ts';
import { explainFileError } from '../formats/file-errors.ts';
import type { ReadOptions } from '../formats/read-options.ts';
import { readOptionsSchema } from '../formats/schemas.ts';
import { isFile } from './folders.ts';

export const IMPUTATION_EXTENSION = 'multiples';

const SIGNATURE = 'Lacuna multiples 1\n';
const DIGEST_LENGTH = 40;

export interface InputFile {
  path: string;
  options: ReadOptions;
  table: Table;
}

const contentSchema = z.object({
  /** The extension that outputs take. */
  format: z.string(),
  input: z.object({ paths: z.array(z.string()), options: readOptionsSchema, digest: z.string() }).optional(),
  /** A name stands for the input's column. */
  columns: z.array(z.union([z.string(), columnSchema])),
  rest: z.looseObject({ table: z.looseObject({}) }),
});

const arraySchema = z.object({ array: z.enum(ARRAY_NAMES), from: z.number(), to: z.number() });
const isStoredArray = (part: unknown): part is z.infer<typeof arraySchema> =>
  typeof part === 'object' && part !== null && 'array' in part;

/** All that makes a column what it is. */
function partsOf(column: Column): Uint8Array[] {
  const { label, format, valueLabels, declaredMissing, missingReasons } = column;
  const [cells, own] = column.kind === 'number' ? [column.values, column.time] : [column.codes, column.levels];
  const facts = JSON.stringify([label, format, valueLabels, declaredMissing, missingReasons?.codes, own]);
  return [Buffer.from(facts), bytesOf(cells), bytesOf(missingReasons?.rows ?? new Uint16Array())];
}

function digestOf(parts: Uint8Array[]): string {
  return parts.reduce((hash, part) => hash.update(part), createHash('sha1')).digest('hex');
}

const byName = (columns: Column[]) => new Map(columns.map((column) => [column.name, column]));

const digestOfColumns = (columns: Column[]) => digestOf(columns.flatMap(partsOf));

function sameColumn(a: Column, b: Column): boolean {
  const others = partsOf(b);
  return partsOf(a).every((part, index) => Buffer.compare(part, others[index]) === 0);
}

/** The bytes of the file at `path`, in parts. Without an input file, as after a DATA step, every column is stored. */
export function encodeImputation(path: string, imputed: DataSet, format: string, input?: InputFile): Uint8Array[] {
  const borrowed: Column[] = [];
  const originals = byName(input?.table.columns ?? []);
  const columns = imputed.table.columns.map((column) => {
    const original = originals.get(column.name);
    if (!original || !sameColumn(original, column)) return column;
    borrowed.push(original);
    return original.name;
  });
  const content: z.input<typeof contentSchema> = {
    format,
    input: input && {
      paths: [relative(dirname(path), input.path), input.path],
      options: input.options,
      digest: digestOfColumns(borrowed),
    },
    columns,
    rest: { ...imputed, table: { ...imputed.table, columns: [] } },
  };
  // The multiples share their arrays of rows.
  const stored = new Map<NumberArray, z.infer<typeof arraySchema>>();
  let length = 0;
  const plain = replaceParts(content, isNumberArray, (array) => {
    if (!stored.has(array))
      stored.set(array, { array: arrayName(array), from: length, to: (length += array.byteLength) });
    return stored.get(array);
  });
  // JSON has no infinity, and a range of missing codes may be open.
  const header = JSON.stringify(plain, (key, value: unknown) =>
    (key === 'low' || key === 'high') && typeof value === 'number' ? String(value) : value,
  );
  const body = [Buffer.from(`${header}\n`), ...[...stored.keys()].map(bytesOf)];
  return [Buffer.from(SIGNATURE + digestOf(body)), ...body];
}

function decode(path: string): z.infer<typeof contentSchema> {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw explainFileError(error, 'read', path);
  }
  const start = SIGNATURE.length + DIGEST_LENGTH;
  const body = bytes.subarray(start);
  if (bytes.toString('latin1', 0, start) !== SIGNATURE + digestOf([body])) {
    throw new Refusal(`${path} is damaged, or comes from another version of Lacuna. Run the imputation again.`);
  }
  const end = body.indexOf('\n');
  const header: unknown = JSON.parse(body.toString('utf8', 0, end), (key, value: unknown) =>
    key === 'low' || key === 'high' ? Number(value) : value,
  );
  return contentSchema.parse(
    replaceParts(header, isStoredArray, (part) => {
      const { array, from, to } = arraySchema.parse(part);
      return viewOf(array, new Uint8Array(body.subarray(end + 1 + from, end + 1 + to)).buffer);
    }),
  );
}

export async function readImputation(
  path: string,
  readInput: (path: string, options: ReadOptions) => Promise<Table>,
): Promise<{ dataSet: DataSet; format: string }> {
  const { format, input, columns, rest } = decode(path);
  let whole = columns.filter((column) => typeof column !== 'string');
  if (input) {
    const source = input.paths.map((candidate) => resolve(dirname(path), candidate)).find(isFile);
    const stale = (cause: string) =>
      new Refusal(`The imputation in ${basename(path)} is out of date: ${cause}. Run the imputation again.`);
    if (!source) throw stale(`its input, ${input.paths.at(-1)}, is gone`);
    const originals = byName((await readInput(source, input.options)).columns);
    const find = (name: string) => originals.get(name);
    const borrowed = columns.flatMap((column) => (typeof column === 'string' && find(column)) || []);
    if (digestOfColumns(borrowed) !== input.digest) throw stale(`${source} has changed since`);
    whole = columns.map((column) => (typeof column === 'string' ? find(column)! : column));
  }
  return { format, dataSet: dataSetSchema.parse({ ...rest, table: { ...rest.table, columns: whole } }) };
}
