import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { Refusal } from '../../../src-engine/results/mistake.ts';
import { numberColumn, tableOf } from '../../../src-engine/table/table.ts';
import { FileClient } from '../../../src-main/formats/file-client.ts';
import { OpenQuestions } from '../../../src-main/formats/reading.ts';
import { Staging } from '../../../src-main/formats/staging.ts';
import { projectRoot } from '../../support/shared.ts';
import { cellsOf, richTable, scratch } from './support.ts';

const { folder, pathOf, save } = scratch();
const client = new FileClient(join(projectRoot, 'src-main', 'formats', 'file-worker.ts'));
beforeEach(() => readdirSync(folder).forEach((name) => rmSync(pathOf(name), { recursive: true })));

function cancelOnProgress() {
  const controller = new AbortController();
  return { signal: controller.signal, onProgress: () => controller.abort() };
}

test('writes and reads on a worker, with progress', async () => {
  const fractions = [];
  const files = ['a.sav', 'b.dta'].map((name) => ({ path: pathOf(name) }));
  const notes = await client.write(richTable(), files, { onProgress: (fraction) => fractions.push(fraction) });
  expect(notes.join()).toMatch(/written anew/);
  expect(fractions).toEqual([1, 2, 3, 4, 5, 6, 7, 8].map((eighths) => eighths / 8));
  expect(cellsOf((await client.read(pathOf('b.dta'))).table).town).toEqual(cellsOf(richTable()).town);
});

test('refusals and questions cross over', async () => {
  await expect(client.read(save('a.sav', 'rubbish'))).rejects.toBeInstanceOf(Refusal);
  await expect(client.read(save('a.csv', 'x\n01/02/2024\n'))).rejects.toBeInstanceOf(OpenQuestions);
});

test('cancelling stops a read, and leaves nothing of a write', async () => {
  const path = save('a.csv', `x\n${'1\n'.repeat(3e6)}`);
  await expect(client.read(path, {}, cancelOnProgress())).rejects.toMatchObject({ name: 'AbortError' });
  save('a.csv', 'old');
  const big = tableOf([numberColumn('x', new Float64Array(3e6))]);
  await expect(client.write(big, [{ path }], cancelOnProgress())).rejects.toMatchObject({ name: 'AbortError' });
  expect([readdirSync(folder), readFileSync(path, 'utf8')]).toEqual([['a.csv'], 'old']);
});

test('if one file cannot be written, none is', async () => {
  const files = ['a.csv', 'b.sas7bdat'].map((name) => ({ path: pathOf(name) }));
  await expect(client.write(richTable(), files)).rejects.toThrow(/not a kind of file that Lacuna writes/);
  expect(readdirSync(folder)).toEqual([]);
});

test('a commit that fails half-way puts back the files that it replaced', () => {
  const staging = new Staging();
  for (const path of [save('old.txt', 'old'), pathOf('new.txt'), pathOf('blocked')]) staging.write(path, 'new');
  mkdirSync(pathOf('blocked'));
  expect(() => staging.commit()).toThrow(Refusal);
  expect([readdirSync(folder), readFileSync(pathOf('old.txt'), 'utf8')]).toEqual([['blocked', 'old.txt'], 'old']);
});

test.skipIf(process.platform === 'win32')('a private file stays private when it is replaced', async () => {
  const path = save('a.csv', 'old');
  chmodSync(path, 0o600);
  await client.write(richTable(), [{ path }]);
  expect([statSync(path).mode & 0o777, readFileSync(path, 'utf8')]).toEqual([0o600, expect.stringContaining('income')]);
});
