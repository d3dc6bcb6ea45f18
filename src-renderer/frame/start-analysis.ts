import type { DataSetView } from '../../src-main/workbench/api/api.ts';
import type { CatalogueEntry } from '../dialogs/catalogue.ts';
import { dataSetReadBy } from '../dialogs/checking.ts';
import { addAnalysis } from '../state/actions.ts';
import { attempt } from '../state/messages.svelte.ts';
import { project } from '../state/project.svelte.ts';
import { view } from '../state/view.svelte.ts';

/** The data set in view; or the one that the analysis in view made, or else reads. The project must have one. */
export function dataInView(): DataSetView {
  const { analysis, dataSet } = view;
  const made = project.dataSets.findLast(({ madeBy }) => analysis && madeBy === analysis.id);
  const read = analysis && dataSetReadBy(analysis);
  return dataSet ?? made ?? read ?? project.dataSets[project.dataSets.length - 1];
}

export const startAnalysis = ({ kind, label, start }: CatalogueEntry): Promise<void> =>
  attempt(async () => addAnalysis({ kind, setup: await start(dataInView()), name: label }));
