// Starts an engine on a run of many minutes, and writes a dot for each report of progress.
import { numberColumn } from '../../../src-engine/table/table.ts';
import { Engine } from '../../../src-main/engine/engine.ts';
import { forkEngine } from '../../../src-main/engine/fork.ts';

const rowCount = 20_000;
const values = new Float64Array(rowCount).map((_, row) => (row % 10 === 0 ? NaN : row % 7));
const inputs = [{ name: 'data', table: { rowCount, columns: [numberColumn('y', values)] } }];
await new Engine(forkEngine(process.argv[2])).runStep(
  { module: 'IMPUTE', name: 'test', text: 'CATEGORICAL y; ITERATIONS 100000;', inputs },
  { threads: 2, onProgress: ({ fraction }) => fraction > 0 && process.stdout.write('.') },
);
