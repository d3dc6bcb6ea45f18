<!-- Picks one variable by typing a part of its name or label. -->
<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import { Combobox } from 'bits-ui';
  import { search } from '../../data/search.ts';
  import { getSheet } from './sheet.svelte.ts';

  const MOST_LISTED = 60;

  interface Props {
    label: string;
    value: string;
    onpick: (name: string) => void;
    /** Takes a name that the data lack, such as that of a latent variable. */
    onother?: (typed: string) => void;
  }

  const { label, value, onpick, onother }: Props = $props();
  const sheet = getSheet();

  let open = $state(false);
  let query: string | undefined = $state();
  const found = $derived(open ? search(sheet.offered, query ?? '').slice(0, MOST_LISTED) : []);

  function pick(name: string) {
    query = undefined;
    if (name) onpick(name);
  }

  function settle() {
    const typed = query?.trim();
    query = undefined;
    if (sheet.variable(typed)) onpick(sheet.variable(typed)!.name);
    else if (typed) onother?.(typed);
  }
</script>

<div class="picker">
  <Combobox.Root type="single" allowDeselect={false} bind:open bind:value={() => value, pick}>
    <Combobox.Input
      aria-label={label}
      oninput={(event) => (query = event.currentTarget.value)}
      onclick={(event) => {
        open = true;
        event.currentTarget.select();
      }}
      onblur={settle}
    >
      {#snippet child({ props })}
        <input
          {...props}
          class="input"
          placeholder="Variable"
          autocomplete="off"
          spellcheck="false"
          value={query ?? value}
        />
      {/snippet}
    </Combobox.Input>
    <ChevronDown size={12} aria-hidden="true" />
    <Combobox.Content
      class="variable-choices"
      aria-label="Matching variables"
      align="start"
      sideOffset={4}
      onmousedown={(event) => event.preventDefault()}
    >
      {#each found as variable (variable.name)}
        <Combobox.Item value={variable.name} label={variable.name} class="truncate">
          {variable.name}
          {#if variable.label}<span class="small muted">{variable.label}</span>{/if}
        </Combobox.Item>
      {:else}
        <p class="small muted">{onother ? 'A new name' : 'No variable matches.'}</p>
      {/each}
    </Combobox.Content>
  </Combobox.Root>
</div>

<style>
  .picker {
    position: relative;
    min-width: 0;
  }
  .picker input.input {
    padding-right: 22px;
    text-overflow: ellipsis;
  }
  .picker > :global(svg) {
    position: absolute;
    top: calc(50% - 6px);
    right: 7px;
    color: var(--text-muted);
    pointer-events: none;
  }
  .picker :global(.variable-choices) {
    z-index: 20;
    min-width: max(170px, var(--bits-combobox-anchor-width));
    max-width: 320px;
    max-height: min(260px, var(--bits-combobox-content-available-height));
    padding: var(--space-1);
    border: 1px solid var(--border);
    border-radius: var(--radius);
    overflow: auto;
    background: var(--surface-raised);
    box-shadow: var(--shadow-large);
  }
  .picker :global(.variable-choices > *) {
    flex: none;
    padding: var(--space-1) var(--space-2);
    border-radius: 4px;
    cursor: pointer;
  }
  .picker :global([data-highlighted]) {
    background: var(--accent-tint);
  }
</style>
