import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { imputeSetup, openBench } from './support.ts';

const addSetup = (bench, setup) => bench.call('addAnalysis', { kind: 'IMPUTE', setup });
const setups = (bench) => bench.state.analyses.map(({ setup }) => setup);

test('a saved project reopens whole without the original file, and runs nothing', async () => {
  const first = openBench();
  await first.import();
  await first.call('setDesign', { dataSet: 'survey', design: 'WEIGHT w;' });
  const { id } = await first.run(imputeSetup());
  await first.call('save', undefined, 'my study');
  expect(first.state.project).toMatchObject({ name: 'my study', unsaved: false });
  rmSync(first.path('survey.csv'));

  const second = openBench(first.folder);
  await second.call('open', { path: (await second.call('state')).recent[0].path });
  const contents = async (bench) => [
    bench.state.analyses,
    bench.state.dataSets.map(({ revision, ...rest }) => rest),
    await bench.call('result', { id }),
    await bench.column('survey_imputed', 'amount', 3),
  ];
  expect(await contents(second)).toEqual(await contents(first));
  expect(second.engines).toEqual([]);
});

test('unsaved work goes only when the user says so', async () => {
  const bench = openBench();
  await addSetup(bench, 'mine');
  await expect(bench.call('newProject', undefined, null)).rejects.toThrow(/cancelled/);
  await expect(bench.call('newProject', undefined, 'save', null)).rejects.toThrow(/cancelled/);
  const path = bench.write('broken.lacuna', 'not a project');
  await expect(bench.call('open', { path }, 'discard')).rejects.toThrow(/not a Lacuna project/);
  expect([setups(bench), bench.state.project.unsaved]).toEqual([['mine'], true]);

  await bench.call('newProject', undefined, 'save', 'kept');
  expect(setups(bench)).toEqual([]);
  await bench.call('open', { path: 'kept.lacuna' });
  expect(setups(bench)).toEqual(['mine']);
});

test('what is typed during a save stays marked as unsaved', async () => {
  const bench = openBench();
  const { id } = await addSetup(bench, 'before');
  bench.onEvent = ({ state }) => state?.jobs.length && bench.call('editAnalysis', { id, setup: 'during' });
  await bench.call('save', undefined, 'study');
  expect([setups(bench), bench.state.project.unsaved]).toEqual([['during'], true]);
});

test("two windows cannot overwrite each other's saves", async () => {
  const first = openBench();
  await first.call('save', undefined, 'shared');
  const second = openBench(first.folder);
  await second.call('open', { path: 'shared.lacuna' });
  await addSetup(first, 'first');
  await addSetup(second, 'second');
  await first.call('save');
  await expect(second.call('save')).rejects.toThrow(/Another window.*Save As/);
  await expect(second.call('saveAs', undefined, 'shared', 'replace')).rejects.toThrow(/Another window/);
  await second.call('saveAs', undefined, 'other');
  await second.call('open', { path: 'shared.lacuna' });
  expect(setups(second)).toEqual(['first']);
});

test('a project dropped into a browser is never saved back to its temporary copy', async () => {
  const maker = openBench();
  await maker.call('save', undefined, 'study');
  const uploads = maker.path('uploads');
  mkdirSync(uploads);
  copyFileSync(maker.path('study.lacuna'), join(uploads, 'study.lacuna'));
  const bench = openBench(undefined, { uploads });
  await bench.call('open', { path: join(uploads, 'study.lacuna') });
  expect(bench.state).toMatchObject({ project: { name: 'study', path: undefined }, recent: [] });
});

test('the spare copy is not offered while its window lives, and goes with a save', async () => {
  const bench = openBench();
  await addSetup(bench, 'mine');
  await bench.close('keep');
  const copies = () => readdirSync(bench.path('home/recovery'));
  expect(copies()).toHaveLength(1);
  expect((await openBench(bench.folder).call('state')).recoverable).toEqual([]);
  await bench.call('save', undefined, 'study');
  expect(copies()).toEqual([]);
});

test('a spare copy that was removed is made whole again, and is offered to a later process with the same id', async () => {
  const bench = openBench();
  await bench.import();
  await bench.close('keep');
  rmSync(bench.path('home/recovery'), { recursive: true });
  await addSetup(bench, 'mine');
  await bench.close('keep');

  const [id] = readdirSync(bench.path('home/recovery'));
  const notePath = bench.path(`home/recovery/${id}/note.json`);
  const beforeThisProcess = Date.now() - 1000 * process.uptime() - 1000;
  writeFileSync(
    notePath,
    JSON.stringify({ ...JSON.parse(readFileSync(notePath, 'utf8')), savedAt: beforeThisProcess }),
  );
  const next = openBench(bench.folder);
  await next.call('recover', { id });
  expect(next.state).toMatchObject({ dataSets: [{ rowCount: 120 }], analyses: [{ setup: 'mine' }] });
});

test('settings outlast the app, and a damaged file of them does no harm', async () => {
  const bench = openBench();
  await bench.call('setTheme', { theme: 'dark' });
  expect((await openBench(bench.folder).call('state')).theme).toBe('dark');
  const path = bench.path('home/settings.json');
  writeFileSync(path, readFileSync(path, 'utf8').slice(0, 9));
  expect((await openBench(bench.folder).call('state')).theme).toBe('system');
});

test('a folder lists its folders first, and a missing one is refused', async () => {
  const bench = openBench();
  for (const name of ['wave10.csv', 'wave2.csv', '.hidden']) bench.write(name, '');
  mkdirSync(bench.path('zoo'));
  const { entries } = await bench.call('listFolder', { path: '..', from: bench.path('zoo') });
  expect(entries.map(({ name }) => name)).toEqual(['zoo', 'wave2.csv', 'wave10.csv']);
  await expect(bench.call('listFolder', { path: 'nowhere' })).rejects.toThrow(/no such file or folder/);
});
