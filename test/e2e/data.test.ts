import { mkdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as XLSX from 'xlsx';
import { writeDataFile } from '../../src-main/formats/write-file.ts';
import { sas7bdat, SAS_COLUMNS } from '../main/formats/generators.ts';
import { richTable } from '../main/formats/support.ts';
import { eventually, useApp } from './support/app.ts';
import { inElectron } from './support/hosts.ts';

const app = useApp();

const textAt = async (row: number, variable: string) => (await app.cell(row, variable)).innerText();
const lines = (count: number, line: (row: number) => string) =>
  Array.from({ length: count }, (_, i) => line(i + 1)).join('\n');
const preview = (path: string) => app.withPath(path, () => app.menu('File', 'Import Data…'));

async function fill(label: string, text: string) {
  await app.page.getByLabel(label, { exact: true }).fill(text);
  await app.page.keyboard.press('Tab');
}

// Electron takes the path of a dropped file from the system, which a made-up file does not have.
test.skipIf(inElectron)('a dropped file opens', async () => {
  const dataTransfer = await app.page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(['a,b\n1,2\n3,4\n'], 'dropped.csv'));
    return transfer;
  });
  await app.page.dispatchEvent('main', 'dragover', { dataTransfer });
  await app.page.getByText('Drop to open').waitFor();
  await app.page.dispatchEvent('main', 'drop', { dataTransfer });
  await app.button('Import').click();
  await app.entry('dropped').waitFor();
  expect(await textAt(2, 'b')).toBe('4');
});

test.skipIf(inElectron)(
  'the file picker walks folders, shows only what can be opened, and remembers the folder',
  async () => {
    mkdirSync(app.path('wave 2'));
    app.write('wave 2/answers.csv', 'x,y\n7,8\n');
    app.write('wave 2/notes.pdf', '');
    await app.menu('File', 'Import Data…');
    await app.page.getByRole('option', { name: 'wave 2' }).click();
    await app.page.getByRole('option', { name: 'answers.csv' }).waitFor();
    expect(await app.page.getByRole('option', { name: 'notes.pdf' }).count()).toBe(0);
    await app.page.getByRole('option', { name: 'answers.csv' }).dblclick();
    await app.page.getByRole('dialog', { name: 'Import answers.csv' }).waitFor();
    await app.button('Cancel').click();

    await app.menu('File', 'Import Data…');
    await app.page.getByRole('option', { name: 'answers.csv' }).waitFor();
    await app.page.getByLabel('File name').fill('nowhere/answers.csv');
    await app.page.keyboard.press('Enter');
    await eventually(() => app.page.getByLabel('File name').getAttribute('aria-invalid')).toBe('true');
    await app.button('Cancel').click();
    expect(await app.entry('answers').count()).toBe(0);
  },
);

test('the preview asks what the file leaves open, and offers to mend stray cells', async () => {
  const rows = lines(60, (row) => `0${1 + (row % 9)}/02/2024,${row === 3 ? 'refused' : 10 * row}`);
  await preview(app.write('visits.csv', `Seen,Cost\n${rows}`));
  const dialog = app.page.getByRole('dialog', { name: 'Import visits.csv' });
  await dialog.getByText(/refused.* row 3/).waitFor();
  expect(await app.button('Import').isDisabled()).toBe(true);
  expect(await app.accessibilityFindings()).toEqual([]);

  await dialog.getByRole('button', { name: /^Month/ }).click();
  await eventually(() => textAt(1, 'Seen')).toBe('2024-02-02');
  await eventually(() => textAt(2, 'Seen')).toBe('2024-03-02');
  await app.button('Treat as missing').click();
  await eventually(async () => (await app.cell(3, 'Cost')).getAttribute('title')).toBe('missing');
  await app.button('Import').click();
  await app.page.getByRole('option', { name: /Cost.*1\.7% missing/ }).waitFor();
});

test('the preview offers the sheets of a workbook', async () => {
  const workbook = XLSX.utils.book_new();
  XLSX.utils.book_append_sheet(workbook, XLSX.utils.json_to_sheet([{ a: 1 }, { a: 2 }]), 'First');
  XLSX.utils.book_append_sheet(workbook, XLSX.utils.json_to_sheet([{ b: 30 }, { b: 40 }]), 'Second');
  await preview(app.write('book.xlsx', XLSX.write(workbook, { type: 'buffer' })));
  await app.page.getByRole('dialog').getByLabel('Sheet', { exact: true }).selectOption({ label: 'Second' });
  await eventually(() => textAt(2, 'b')).toBe('40');
  await app.button('Cancel').click();
});

test('SAS and SPSS files open with their labels and shares missing', async () => {
  const listed = (name: RegExp) => app.page.getByRole('option', { name }).waitFor();
  await app.importData(app.write('native.sas7bdat', sas7bdat(SAS_COLUMNS, { word: 8, littleEndian: true })));
  await listed(/^x A number .*48\.0% missing/);
  expect(await textAt(1, 'town')).toBe('Zürich');

  for (const [name, answer] of [
    ['transport.xpt', '1'],
    ['labelled.sav', 'Yes'],
  ]) {
    await writeDataFile(app.path(name), richTable());
    await app.importData(app.path(name));
    await app.page.getByRole('heading', { name: name.slice(0, -4), exact: true }).waitFor();
    await listed(/^income Income in € .*25\.0% missing/);
    expect(await textAt(1, 'answer')).toBe(answer);
  }
});

test('reading a long file can be stopped, and leaves the project as it was', async () => {
  // Quoted dates are the slowest cells to read.
  const day = (row: number) => `"${new Date(1e6 * row).toISOString()}"`;
  await preview(app.write('slow.csv', `Seen\n${lines(500_000, day)}`));
  // The card fades in late, and a fast machine must not finish the file while the test waits for that.
  const reading = app.page.getByLabel('Reading slow.csv').first();
  await reading.getByText('Stop').dispatchEvent('click');
  await reading.waitFor({ state: 'detached' });
  expect(await app.page.getByRole('dialog').or(app.page.getByRole('alert')).or(app.entry('slow')).count()).toBe(0);
});

test('a file that cannot be read says why', async () => {
  await preview(app.write('broken.sas7bdat', 'not a SAS file'));
  expect(await app.page.getByRole('alert').innerText()).toContain('broken.sas7bdat');
  await app.page.keyboard.press('Escape');
});

test('labels, types and missing codes are edited in the variable panel', async () => {
  await app.importData(
    app.write(
      'codes.csv',
      `Sex,Income,Hours\n${lines(40, (row) => `${1 + (row % 2)},${row % 4 ? 31 * row : -9},${row % 8 ? row : ''}`)}`,
    ),
  );
  await app.page.getByRole('option', { name: 'Sex' }).click();
  await fill('Label of 2', 'Female');
  await eventually(() => textAt(1, 'Sex')).toBe('Female');
  await app.page.getByLabel('Value labels').uncheck();
  expect(await textAt(1, 'Sex')).toBe('2');

  await app.button('Next variable').click();
  await fill('Label', 'Monthly income');
  await app.page.getByLabel('Type', { exact: true }).selectOption({ label: 'Count' });
  await fill('Codes that mean missing', 'minus nine');
  await app.page.getByText('“minus nine” is not a number').waitFor();
  await fill('Codes that mean missing', '-9');
  await eventually(async () => (await app.cell(4, 'Income')).getAttribute('title')).toBe('missing');
  await app.button('All variables').click();
  await app.page.getByRole('option', { name: 'Income Monthly income Count · 25.0% missing' }).waitFor();
});

test('the missing-data view has the shares and the patterns', async () => {
  await app.tab('Missing data');
  const shares = app.page.getByRole('list', { name: 'Share missing by variable' }).getByRole('listitem');
  await shares.first().waitFor();
  expect((await shares.allInnerTexts()).map((text) => text.split(/\s+/))).toEqual([
    ['Income', '25.0%'],
    ['Hours', '12.5%'],
  ]);
  const patterns = app.page.getByRole('list', { name: 'Patterns' }).getByRole('listitem');
  expect((await patterns.evaluateAll((items) => items.map(({ title }) => title))).sort()).toEqual([
    '30 rows with nothing missing',
    '5 rows with Hours and Income missing',
    '5 rows with Income missing',
  ]);
});

test('the check-up looks again when a value is labelled as refused', async () => {
  await app.importData(app.write('votes.csv', `Vote\n${lines(40, (row) => String(row % 10 ? 1 + (row % 2) : 3))}`));
  const proposal = app.page.getByText('Vote is missing where it is 3');
  await app.tab('Check-up');
  await app.page.getByText('Vote is categorical').waitFor();
  expect(await proposal.count()).toBe(0);

  await app.tab('Data');
  await app.page.getByRole('option', { name: 'Vote' }).click();
  await app.page.getByLabel('Value labels').check();
  await fill('Label of 3', 'Refused');
  await eventually(() => textAt(10, 'Vote')).toBe('Refused');
  await app.tab('Check-up');
  await proposal.waitFor();
});

test('the grid reaches every one of a million rows, and builds only those in view', async () => {
  await app.importData(app.write('long.csv', `Triple,Odd\n${lines(1_000_000, (row) => `${3 * row},${row % 2}`)}`));
  const grid = app.page.getByRole('grid');
  const firstRow = async () => Number(await grid.getByRole('row').nth(1).getAttribute('aria-rowindex')) - 1;

  await grid.evaluate((element) => (element.scrollTop = (element.scrollHeight - element.clientHeight) / 2));
  await eventually(firstRow).toBeGreaterThan(499_900);
  const middle = await firstRow();
  expect(middle).toBeLessThan(500_100);
  expect(await textAt(middle + 1, 'Triple')).toBe(String(3 * (middle + 1)));

  await grid.hover();
  await app.page.mouse.wheel(0, 280);
  await eventually(firstRow).toBe(middle + 10);

  await grid.evaluate((element) => (element.scrollTop = element.scrollHeight));
  expect(await textAt(1_000_000, 'Triple')).toBe('3000000');
  expect(await grid.getByRole('row').count()).toBeLessThan(40);
  await grid.press('ControlOrMeta+Home');
  await grid.press('ArrowDown');
  await app.page.getByText('Triple, row 2: 6').waitFor();
});

test('the grid and the panel reach every one of thousands of columns', async () => {
  const line = (cell) => Array.from({ length: 3000 }, (_, j) => cell(j + 1)).join(',');
  await app.importData(
    app.write('wide.csv', `${line((j) => `v${j}`)}\n${lines(5, (row) => line((j) => 10 * j + row))}`),
  );
  await app.page.getByRole('grid').press('ControlOrMeta+End');
  expect(await textAt(5, 'v3000')).toBe('30005');
  await app.page.getByLabel('Search the variables').fill('v1717');
  await app.page.keyboard.press('Enter');
  expect(await textAt(2, 'v1717')).toBe('17172');
  expect(await app.page.getByRole('columnheader').count()).toBeLessThan(20);
});
