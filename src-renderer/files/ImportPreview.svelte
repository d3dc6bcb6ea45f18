<script lang="ts">
  import { counted } from '../../src-engine/results/words.ts';
  import type { ReadOptions } from '../../src-main/formats/read-options.ts';
  import type { ImportPreview } from '../../src-main/workbench/api/api.ts';
  import Button from '../controls/Button.svelte';
  import Modal from '../controls/Modal.svelte';
  import Notice from '../controls/Notice.svelte';
  import TextField from '../controls/TextField.svelte';
  import Grid from '../data/Grid.svelte';
  import Jobs from '../frame/Jobs.svelte';
  import { call } from '../state/client.ts';
  import { explain } from '../state/messages.svelte.ts';
  import { project } from '../state/project.svelte.ts';
  import { view } from '../state/view.svelte.ts';
  import { fileNameOf } from '../state/words.ts';
  import ReadOptionFields from './ReadOptionFields.svelte';

  const { preview }: { preview: ImportPreview } = $props();
  const { page, questions, offers, notes } = $derived(preview);

  let name: string | undefined = $state();
  let error: string | undefined = $state();
  const jobs = $derived(project.state.jobs.filter(({ kind }) => kind === 'import'));
  const blocked = $derived(jobs.length > 0 || questions.length > 0 || preview.error !== undefined);

  /** Messages of the window would be hidden behind this dialog. */
  function inPlace(action: Promise<unknown>) {
    error = undefined;
    action.catch((failure) => (error = explain(failure)));
  }

  const reread = (options: ReadOptions, merge: boolean) => inPlace(call('setImportOptions', { options, merge }));
  const cancel = () => inPlace(call('cancelImport'));
  const accept = () => inPlace(call('acceptImport', { name }).then(({ dataSet }) => view.showDataSet(dataSet, 'data')));
</script>

<Modal
  title="Import {fileNameOf(preview.path)}"
  width={1080}
  height={680}
  onclose={cancel}
  onsubmit={() => blocked || accept()}
>
  <div class="columns">
    <div class="options stack">
      <TextField label="Name in the project" bind:value={() => name ?? preview.name, (typed) => (name = typed)} />
      <ReadOptionFields {preview} onchange={(options) => reread(options, false)} />
      <Jobs {jobs} />
    </div>
    <div class="stack grow">
      <div class="findings stack">
        {#if error ?? preview.error}<Notice level="error">{error ?? preview.error}</Notice>{/if}
        {#each questions as { text, choices }, index (index)}
          <Notice level="warning">
            <p>{text}</p>
            <div class="answers row">
              {#each choices as { label, options } (label)}
                <Button small onclick={() => reread(options, true)}>{label[0].toUpperCase() + label.slice(1)}</Button>
              {/each}
            </div>
          </Notice>
        {/each}
        {#each offers as { column, text, options } (column)}
          <Notice level="warning">
            <p>{text}</p>
            {#snippet actions()}<Button small onclick={() => reread(options, true)}>Treat as missing</Button>{/snippet}
          </Notice>
        {/each}
        <!-- Until the questions are answered, the notes tell of guesses. -->
        {#if notes.length > 0 && questions.length === 0}
          <Notice>
            {#each notes as note, index (index)}<p>{note}</p>{/each}
          </Notice>
        {/if}
      </div>
      {#if !preview.error}
        <div class="well">
          {#key page}
            <Grid
              label="First rows"
              variables={preview.variables}
              rowCount={page.columns.at(0)?.cells.length ?? 0}
              version=""
              load={async () => page}
            />
          {/key}
        </div>
      {/if}
    </div>
  </div>
  {#snippet footer()}
    <p class="grow muted">
      {#if questions.length > 0}
        Answer the {questions.length === 1 ? 'question' : 'questions'} above to go on.
      {:else if !preview.error}
        {counted(preview.rowCount, 'row')} and {counted(preview.variableCount, 'variable')}
      {/if}
    </p>
    <Button onclick={cancel}>Cancel</Button>
    <Button type="submit" variant="primary" disabled={blocked}>Import</Button>
  {/snippet}
</Modal>

<style>
  .columns {
    display: flex;
    flex: 1;
    gap: 20px;
    min-height: 0;
  }
  .options {
    flex: none;
    width: 210px;
    overflow-y: auto;
  }
  .findings {
    flex: none;
    gap: var(--space-2);
    max-height: 55%;
    overflow-y: auto;
  }
  .findings:not(:has(:global(.notice))) {
    display: none;
  }
  .answers {
    flex-wrap: wrap;
    margin-top: var(--space-2);
  }
</style>
