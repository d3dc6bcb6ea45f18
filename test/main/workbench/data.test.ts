import { existsSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { numberColumn, tableOf } from '../../../src-engine/table/table.ts';
import { pageOf } from '../../../src-main/workbench/data/page.ts';
import { missingPatternsOf } from '../../../src-main/workbench/data/patterns.ts';
import { table } from '../../support/tables.ts';
import { imputeSetup, openBench, surveyCsv } from './support.ts';

describe('importing', () => {
  test('a question must be answered before the file is taken', async () => {
    const bench = openBench();
    await bench.call('open', { path: bench.write('2024 Enquête.csv', 'seen,x\n01/02/2024,1\n03/04/2024,2\n') });
    const { questions, name } = bench.state.importing;
    expect(name).toBe('data_2024_Enquete');
    await expect(bench.call('acceptImport', {})).rejects.toThrow(/Answer this first/);
    const { options } = questions[0].choices.find(({ options }) => options.dateOrder === 'mdy');
    await bench.call('setImportOptions', { options, merge: true });
    await bench.call('acceptImport', {});
    expect((await bench.column(name, 'seen')).cells).toEqual(['2024-01-02', '2024-03-04']);
  });

  test('a file that cannot be read says why, and adds nothing', async () => {
    const bench = openBench();
    await bench.call('open', { path: bench.write('empty.csv', '') });
    expect(bench.state.importing.error).toMatch(/empty/);
    await expect(bench.call('acceptImport', {})).rejects.toThrow(/empty/);
    await expect(bench.call('open', { path: bench.write('notes.pdf', 'x') })).rejects.toThrow(/not a kind of file/);
    expect(bench.state.project.unsaved).toBe(false);
  });

  test('reading can be cancelled', async () => {
    const bench = openBench();
    const reading = bench.attempt('open', { path: bench.write('big.csv', surveyCsv(20_000)) });
    await bench.call('cancelImport');
    expect((await reading).cause).toBe('cancelled');
    expect(bench.state).toMatchObject({ importing: undefined, jobs: [] });
  });

  test('an unknown method or a wrong argument is turned away', async () => {
    const bench = openBench();
    expect((await bench.attempt('constructor')).ok).toBe(false);
    expect((await bench.attempt('addAnalysis', { kind: 'IMPUTE', setup: 7 })).ok).toBe(false);
    expect((await bench.call('state')).analyses).toEqual([]);
  });
});

describe('variables', () => {
  const CSV = 'x,t\n1,a\n2,b\n2,\n-9,zz\n,a\n98,a\n';

  test('are summarised', async () => {
    const bench = openBench();
    const dataSet = await bench.import('d.csv', CSV);
    const [x, t] = await bench.call('variables', { dataSet });
    // R: x <- c(1, 2, 2, -9, 98); mean(x); sd(x)
    expect(x).toMatchObject({ missing: 1, distinct: 4, histogram: [1, 1, 2, 1], numbers: { min: -9, max: 98 } });
    expect([x.numbers.mean, x.numbers.sd]).toEqual([18.8, expect.closeTo(44.51629, 5)]);
    expect(t).toMatchObject({ kind: 'text', type: 'CATEGORICAL', missing: 1, histogram: [3, 1, 1] });
  });

  test('missing codes can be declared, changed, withdrawn and undone without losing a value', async () => {
    const bench = openBench();
    const dataSet = await bench.import('d.csv', CSV);
    const declare = (name, codes, ranges = []) =>
      bench.call('editVariables', { dataSet, edits: [{ name, missingCodes: { codes, ranges } }] });
    const before = [await bench.column(dataSet, 'x'), await bench.column(dataSet, 't')];
    await declare('X', ['-9'], [{ low: 97, high: null }]);
    await declare('t', ['zz']);
    expect(await bench.column(dataSet, 'x')).toMatchObject({ cells: before[0].cells, states: [0, 0, 0, 1, 1, 1] });
    expect((await bench.call('variables', { dataSet }))[0].missingCodes.ranges).toEqual([{ low: 97, high: null }]);
    await declare('x', [98]);
    expect((await bench.column(dataSet, 'x')).states).toEqual([0, 0, 0, 0, 1, 1]);
    await declare('x', []);
    await declare('t', []);
    expect([await bench.column(dataSet, 'x'), await bench.column(dataSet, 't')]).toEqual(before);
    await bench.call('undo');
    expect((await bench.column(dataSet, 't')).states).toEqual([0, 0, 1, 1, 0, 0]);
    await expect(declare('x', ['refused'])).rejects.toThrow(/holds numbers/);
    await expect(declare('x', [], [{ low: 9, high: 1 }])).rejects.toThrow(/is empty/);
  });

  test('take a type, a label and value labels', async () => {
    const bench = openBench();
    const dataSet = await bench.import('d.csv', CSV);
    const edit = (change) => bench.call('editVariables', { dataSet, edits: [change] });
    await edit({ name: 'x', type: 'MIXED', label: 'Visits', valueLabels: [{ value: '2', label: 'Twice' }] });
    expect((await bench.call('variables', { dataSet }))[0]).toMatchObject({ type: 'MIXED', label: 'Visits' });
    const { levels } = await bench.call('levels', { dataSet, variable: 'x' });
    expect(levels[2]).toEqual({ value: 2, label: 'Twice', count: 2 });
    await edit({ name: 'x', valueLabels: [{ value: '.r', label: 'Refused' }] });
    expect((await bench.call('variables', { dataSet }))[0].valueLabels).toEqual([{ value: '.R', label: 'Refused' }]);
    await expect(edit({ name: 't', type: 'COUNT' })).rejects.toThrow(/holds text/);
  });
});

test('a page at the end of a million rows flags what its multiple fills', () => {
  const values = Float64Array.from({ length: 1e6 }, (_, row) => (row % 2 ? NaN : row));
  const rows = Int32Array.of(1, 999_997, 999_999);
  const filled = { name: 'x', rows, values: Float64Array.of(5, 6, 0), notApplicable: Uint8Array.of(0, 0, 1) };
  const dataSet = { table: tableOf([numberColumn('x', values)]), multiples: [[filled]] };
  const range = { firstRow: 999_995, rowCount: 50, firstColumn: 0, columnCount: 5, multiple: 1 };
  expect(pageOf(dataSet, range).columns).toEqual([
    { name: 'x', cells: [null, 999_996, 6, 999_998, 0], states: [1, 0, 2, 0, 3] },
  ]);
});

test('missing patterns equal a count of the rows one by one', async () => {
  const rows = fc.array(fc.array(fc.boolean(), { minLength: 5, maxLength: 5 }), { minLength: 1, maxLength: 60 });
  const property = fc.asyncProperty(rows, async (gaps) => {
    const names = [...'abcde'];
    const columns = names.map((name, j) => [name, gaps.map((row) => (row[j] ? null : 1))]);
    const keys = gaps.map((row) => names.filter((_, j) => row[j]).join());
    const { patterns, variables, completeRows } = await missingPatternsOf(table(Object.fromEntries(columns)));
    const keyOf = (missing) => `${missing.map((position) => variables[position].name).sort()}`;
    expect(new Map(patterns.map(({ missing, rows }) => [keyOf(missing), rows]))).toEqual(
      new Map(keys.map((key) => [key, keys.filter((other) => other === key).length])),
    );
    expect(completeRows).toBe(keys.filter((key) => !key).length);
  });
  await fc.assert(property, { seed: 1 });
});

describe('exporting', () => {
  test('writes the multiples stacked or one to a file, and asks before replacing', async () => {
    const bench = openBench();
    await bench.import();
    const [dataSet] = (await bench.run(imputeSetup())).dataSets;
    const lines = (name) => readFileSync(bench.path(name), 'utf8').trim().split(/\r?\n/);
    await bench.call('exportData', { dataSet, extension: 'csv' }, 'all');
    expect(lines('all.csv')).toHaveLength(361);

    const each = { dataSet, extension: 'csv', eachMultiple: true };
    bench.write('one_2.csv', 'mine');
    await expect(bench.call('exportData', each, 'one.csv', null)).rejects.toThrow(/cancelled/);
    expect([lines('one_2.csv'), existsSync(bench.path('one_1.csv'))]).toEqual([['mine'], false]);
    expect((await bench.call('exportData', each, 'one.csv', 'replace')).paths).toHaveLength(3);
    const written = lines('one_2.csv').map((line) => Number(line.split(',')[4]));
    expect(written.slice(1)).toEqual((await bench.column(dataSet, 'bmi', 2)).cells);
  });

  test('saves bytes from the window under a name that leads nowhere else', async () => {
    const bench = openBench();
    const { path } = await bench.call('saveFile', { name: '../a/b.png', content: 'AP8=', encoding: 'base64' }, 'plot');
    expect(bench.asked[0].name).toBe('.._a_b.png');
    expect([path, [...readFileSync(path)]]).toEqual([bench.path('plot.png'), [0, 255]]);
  });
});
