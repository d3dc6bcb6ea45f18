import { basename } from 'node:path';
import { Refusal } from '../../src-engine/results/mistake.ts';
import { listed } from '../../src-engine/results/words.ts';
import { withMissingCodes } from '../../src-engine/table/missing-codes.ts';
import { findColumn, type Table } from '../../src-engine/table/table.ts';
import { FileSource } from './bytes/file-source.ts';
import { explainFileError } from './file-errors.ts';
import { mendNames } from './names.ts';
import type { ReadOptions } from './read-options.ts';
import { OpenQuestions, type Findings, type ReadResult } from './reading.ts';
import { formatOf, READABLE_EXTENSIONS } from './registry.ts';

export interface ReadControl {
  /** From 0 to 1. */
  onProgress?: (fraction: number) => void;
  /** For a preview: return open questions beside a table that takes their first choices, and do not throw them. */
  provisional?: boolean;
}

/** Reads on the calling thread. Throws `OpenQuestions` for an ambiguous file, and `Refusal` for an unreadable one. */
export async function readDataFile(
  path: string,
  options: ReadOptions = {},
  { onProgress, provisional }: ReadControl = {},
): Promise<ReadResult> {
  const name = basename(path);
  const format = formatOf(path);
  if (!format) {
    const known = READABLE_EXTENSIONS.map((extension) => `.${extension}`);
    throw new Refusal(`${name} is not a kind of file that Lacuna reads. It reads ${listed(known, 'and', Infinity)}.`);
  }
  const findings: Findings = { notes: [], questions: [], offers: [], sheets: [], used: { ...options } };
  let file: FileSource | undefined;
  let result: ReadResult;
  try {
    file = new FileSource(path, onProgress);
    if (file.size === 0) throw new Refusal('The file is empty.');
    const table = await (await format.reader())(file, options, findings);
    result = { table: finishTable(table, options, findings.notes), ...findings };
  } catch (error) {
    throw error instanceof Refusal ? new Refusal(`${name}: ${error.message}`) : explainFileError(error, 'read', path);
  } finally {
    file?.close();
  }
  if (result.questions.length > 0 && !provisional) throw new OpenQuestions(name, result.questions);
  return result;
}

/** What holds for every format: usable names, the user's own missing codes, and word of options that did nothing. */
function finishTable(table: Table, { missing = [], numeric = [], text = [] }: ReadOptions, notes: string[]): Table {
  const names = mendNames(
    table.columns.map(({ name }) => name),
    notes,
  );
  const missingNumbers = missing.filter(Boolean).map(Number).filter(Number.isFinite);
  const columns = table.columns.map((found, index) => {
    const column = { ...found, name: names[index] };
    const codes =
      column.kind === 'text'
        ? missing.filter((code) => column.levels.includes(code))
        : missingNumbers.filter((code) => column.values.includes(code));
    return codes.length > 0 ? withMissingCodes(column, { codes, ranges: [] }) : column;
  });
  const finished = { ...table, columns };
  const unmet = [
    ...numeric.filter((name) => findColumn(finished, name)?.kind !== 'number'),
    ...text.filter((name) => findColumn(finished, name)?.kind !== 'text'),
  ];
  if (unmet.length > 0) {
    notes.push(`No type was changed for ${listed(unmet)}: the file has no such column, or states the type itself.`);
  }
  return finished;
}
