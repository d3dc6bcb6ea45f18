<!-- The frame of the compute and recode dialogs, with the DATA step that they write shown below. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Button from '../../controls/Button.svelte';
  import Modal from '../../controls/Modal.svelte';
  import TextField from '../../controls/TextField.svelte';
  import FormView from '../form/FormView.svelte';
  import { setSheet } from '../form/sheet.svelte.ts';
  import type { Step } from './step.svelte.ts';

  interface Props {
    title: string;
    action: string;
    step: Step;
    onclose: () => void;
    children: Snippet;
  }

  const { title, action, step, onclose, children }: Props = $props();
  // svelte-ignore state_referenced_locally
  setSheet(step.sheet);

  function submit() {
    if (!step.isReady) return;
    void step.run();
    onclose();
  }

  const showingEnd = (code: HTMLElement) => void (step.text && (code.scrollTop = code.scrollHeight));
</script>

<Modal {title} width={820} height={660} {onclose} onsubmit={submit}>
  <div class="frame">
    <FormView>
      <div class="stack">
        <div class="names">
          <TextField label="Name of the new variable" bind:value={step.name} error={step.nameProblem} />
          <TextField label="Label" placeholder="Optional" bind:value={step.label} />
        </div>
        {@render children()}
      </div>
      {#snippet footer()}
        <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls) -->
        <pre role="region" aria-label="The DATA step" tabindex="0" {@attach showingEnd}>{step.text.trim()}</pre>
      {/snippet}
    </FormView>
  </div>
  {#snippet footer()}
    <p class="grow small muted">
      {#if step.maker}Adds the variable to {step.output}.{:else}Makes the data set {step.output}, and leaves {step.sheet
          .dataSet?.name} as it is.{/if}
    </p>
    <Button onclick={onclose}>Cancel</Button>
    <Button type="submit" variant="primary" disabled={!step.isReady}>{action}</Button>
  {/snippet}
</Modal>

<style>
  .frame {
    display: flex;
    flex: 1;
    min-height: 0;
    margin: 0 calc(-1 * var(--space-5)) calc(-1 * var(--space-5));
    padding-left: var(--space-4);
    border-top: 1px solid var(--border);
  }
  .names {
    display: grid;
    grid-template-columns: 2fr 3fr;
    gap: var(--space-3);
  }
  pre {
    max-height: 130px;
    margin: 0;
    padding: var(--space-2) var(--space-4);
    border-top: 1px solid var(--border);
    overflow: auto;
    color: var(--text-muted);
    font-size: 11.5px;
    outline-offset: -2px;
    white-space: pre-wrap;
  }
</style>
