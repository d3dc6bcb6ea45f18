<script lang="ts">
  import { tick } from 'svelte';
  import { isError } from '../../../src-engine/results/mistake.ts';
  import { counted } from '../../../src-engine/results/words.ts';
  import Disclosure from '../../controls/Disclosure.svelte';
  import FieldView from '../fields/FieldView.svelte';
  import { fieldsOf, type Field, type Section } from './declaration.ts';
  import { getSheet } from './sheet.svelte.ts';
  import { getTray } from './tray.svelte.ts';

  const { section }: { section: Section } = $props();
  const sheet = getSheet();
  const tray = getTray();

  const isShown = (field: Field) => field.when?.(sheet) ?? true;
  const fields = $derived(fieldsOf([section]).filter(isShown));
  const errors = $derived(fields.flatMap((field) => sheet.mistakesAt(field)).filter(isError).length);
  const given = $derived(fields.filter(({ slot }) => sheet.has(slot)).map(({ label }) => label));
  const summary = $derived(errors > 0 ? counted(errors, 'mistake') : (section.summary?.(sheet) ?? given.join(', ')));

  // svelte-ignore state_referenced_locally
  let open = $state(section.open);
  const hasErrors = $derived(errors > 0);
  $effect(() => {
    if (hasErrors) open = true;
  });

  let element: HTMLElement | undefined = $state();

  async function toggle(wanted?: boolean) {
    open = wanted;
    await tick();
    if (!open || !element) return;
    tray.chooseWithin(element);
    element.scrollIntoView({ block: 'nearest' });
  }
</script>

{#snippet contents()}
  {#each section.fields as entry (entry)}
    {#if !Array.isArray(entry)}
      {#if isShown(entry)}<FieldView field={entry} />{/if}
    {:else if entry.some(isShown)}
      <div class="abreast" style:--least="{entry.length > 2 ? 96 : 150}px">
        {#each entry.filter(isShown) as field (field)}<FieldView {field} />{/each}
      </div>
    {/if}
  {/each}
{/snippet}

{#if section.title}
  <div bind:this={element}>
    <Disclosure title={section.title} summary={open ? undefined : summary} bind:open={() => open, toggle}>
      {@render contents()}
    </Disclosure>
  </div>
{:else}
  <div class="open stack">{@render contents()}</div>
{/if}

<style>
  .open {
    padding-bottom: var(--space-4);
  }
  .abreast {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(var(--least), 100%), 1fr));
    align-items: start;
    gap: var(--space-3);
  }
  /* Side by side, a keyword that does not fit gives way, so that the controls stay level. */
  .abreast :global(.field-heading) {
    flex-wrap: wrap;
    max-height: 1lh;
    overflow: hidden;
  }
</style>
